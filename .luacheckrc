std = "lua54"
max_line_length = 120
max_comment_line_length = 130
exclude_files = { "build*" }
files["tests"] = { std = "+busted" }
