"""Calls the module furca from a plain script, and prints what came back as JSON."""
import json
import multiprocessing
import os
import tempfile

import furca


def pattern_of(permutation):
    return furca.call("explain", permutation)["pattern"]


seen = {}
furca.run("kept = 1")
with multiprocessing.get_context("fork").Pool(2) as pool:
    seen["patterns"] = pool.map_async(pattern_of, ["2413", "3142"] * 20, chunksize=1).get(timeout=120)
furca.run("do assert(kept) end")

with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
seen["without_folder"] = pattern_of("2413")
print(json.dumps(seen))
