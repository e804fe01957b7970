/* Files, folders, the terminal and the clock, where Lua's own library falls short. */
#include <dirent.h>
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "base/output.h"
#include "bind/bind.h"

/* core.terminal(descriptor): its columns and lines, or nothing if it is not a terminal. */
static int terminal(lua_State *L) {
    int descriptor = (int)luaL_checkinteger(L, 1);
    struct winsize size = {0};
    if (!isatty(descriptor))
        return 0;
    (void)ioctl(descriptor, TIOCGWINSZ, &size);
    lua_pushinteger(L, size.ws_col ? size.ws_col : 80);
    lua_pushinteger(L, size.ws_row ? size.ws_row : 24);
    return 2;
}

/* core.exists(path), and whether it is a regular file, without opening it: that could block, or use
 * up a pipe. */
static int exists(lua_State *L) {
    struct stat status;
    bool found = stat(luaL_checkstring(L, 1), &status) == 0;
    lua_pushboolean(L, found);
    lua_pushboolean(L, found && S_ISREG(status.st_mode));
    return 2;
}

double bind_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* core.now(): seconds on a clock that never jumps. */
static int now(lua_State *L) {
    lua_pushnumber(L, bind_now());
    return 1;
}

/* core.terminal_pixels(descriptor): its width and height, or nothing if it does not tell. */
static int terminal_pixels(lua_State *L) {
    struct winsize size = {0};
    if (ioctl((int)luaL_checkinteger(L, 1), TIOCGWINSZ, &size) != 0 || !size.ws_xpixel ||
        !size.ws_ypixel)
        return 0;
    lua_pushinteger(L, size.ws_xpixel);
    lua_pushinteger(L, size.ws_ypixel);
    return 2;
}

static bool input_comes_by(double deadline) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    int ready;
    do {
        double left = deadline - bind_now();
        ready = poll(&input, 1, left > 0 ? (int)(left * 1000) : 0);
    } while (ready < 0 && errno == EINTR);
    return ready > 0;
}

/* Does the reply end in the device attributes, which are ESC [ ? NUMBER ; ... c ? */
static bool ends_in_attributes(const char *reply) {
    const char *last = strrchr(reply, '\033');
    return last && strncmp(last, "\033[?", 3) == 0 &&
           strcmp(last + 3 + strspn(last + 3, "0123456789;"), "c") == 0;
}

/* A byte at a time, so that keys which are pressed after the reply stay in the input. */
static void read_reply(char *reply, size_t room, double deadline) {
    for (size_t length = 0; length + 1 < room && !ends_in_attributes(reply); length++)
        if (!input_comes_by(deadline) || read(STDIN_FILENO, &reply[length], 1) != 1)
            return;
}

/* core.ask_terminal(question, seconds): what the terminal replies in that time, to the question and
 * then to a request for its device attributes. Terminals answer that request even if they ignore
 * the question, so its answer marks the end. It asks nothing, and returns nothing, if the reply
 * could not be read, or would be mixed with what the user has typed ahead. */
static int ask_terminal(lua_State *L) {
    const char *question = luaL_checkstring(L, 1);
    double seconds = luaL_checknumber(L, 2);
    struct termios before;
    if (!isatty(STDOUT_FILENO) || tcgetpgrp(STDOUT_FILENO) != getpgrp() ||
        tcgetpgrp(STDIN_FILENO) != getpgrp() || tcgetattr(STDIN_FILENO, &before) != 0)
        return 0;
    struct termios unbuffered = before;
    unbuffered.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    unbuffered.c_cc[VMIN] = 1;
    unbuffered.c_cc[VTIME] = 0;
    if (tcsetattr(STDIN_FILENO, TCSANOW, &unbuffered) != 0)
        return 0;
    char reply[256] = {0};
    bool asked = !input_comes_by(0) && printf("%s\033[c", question) > 0 && fflush(stdout) == 0;
    if (asked)
        read_reply(reply, sizeof reply, bind_now() + seconds);
    (void)tcsetattr(STDIN_FILENO, TCSANOW, &before);
    if (!asked)
        return 0;
    lua_pushstring(L, reply);
    return 1;
}

/* core.write(path, text): all or nothing, as for grammars. Without a text, it only tries whether it
 * could. */
static int write_file(lua_State *L) {
    const char *path = luaL_checkstring(L, 1);
    Text text = {0};
    text.bytes = luaL_optlstring(L, 2, NULL, &text.length);
    Diag diag;
    bind_diag(L, &diag);
    Output *output = output_open(path, &diag);
    bool done = output && (!text.bytes ||
                           (output_write(output, text, &diag) && output_commit(output, &diag)));
    output_close(output);
    if (!done)
        bind_raise(L, &diag);
    return 0;
}

/* core.overwrites(output, input) */
static int overwrites(lua_State *L) {
    lua_pushboolean(L, output_is_source(luaL_checkstring(L, 1), luaL_checkstring(L, 2)));
    return 1;
}

/* core.list(folder): the names in it, but for those with a dot first. */
static int list(lua_State *L) {
    const char *path = luaL_checkstring(L, 1);
    Arena *arena = &bind_scratch(L)->arena;
    TextVector names = {0};
    Diag diag;
    bind_diag(L, &diag);
    DIR *folder = opendir(path);
    if (!folder) {
        diag_fail_system(&diag, "read", path);
        bind_raise(L, &diag);
    }
    bool done = true;
    for (const struct dirent *entry; done && (entry = readdir(folder));) {
        Text name = text_from(entry->d_name);
        if (name.bytes[0] != '.')
            done = arena_keep(arena, &name) && VECTOR_PUSH(arena, &names, name);
    }
    closedir(folder);
    if (!done)
        bind_out_of_memory(L);
    bind_push_words(L, names.items, names.count);
    return 1;
}

/* core.make_folder(prefix): a new folder that only the user can enter. */
static int make_folder(lua_State *L) {
    Text prefix = bind_check_text(L, 1, "a folder's name");
    Buffer *path = &bind_scratch(L)->buffer;
    buffer_add(path, prefix);
    buffer_add(path, TEXT("XXXXXX\0"));
    Diag diag;
    bind_diag(L, &diag);
    if (path->failed)
        bind_out_of_memory(L);
    if (!mkdtemp(path->bytes)) {
        diag_fail_system(&diag, "make", path->bytes);
        bind_raise(L, &diag);
    }
    lua_pushstring(L, path->bytes);
    return 1;
}

/* core.make_folders(path): that folder and those above it, where they are missing. */
static int make_folders(lua_State *L) {
    Buffer *path = &bind_scratch(L)->buffer;
    buffer_add(path, text_from(luaL_checkstring(L, 1)));
    buffer_add(path, TEXT("/\0"));
    Diag diag;
    bind_diag(L, &diag);
    if (path->failed)
        bind_out_of_memory(L);
    for (char *slash = path->bytes; (slash = strchr(slash + 1, '/')); *slash = '/') {
        struct stat status;
        *slash = '\0';
        bool is_there = stat(path->bytes, &status) == 0 && S_ISDIR(status.st_mode);
        if (!is_there && mkdir(path->bytes, 0777) != 0) {
            diag_fail_system(&diag, "make the folder", path->bytes);
            bind_raise(L, &diag);
        }
    }
    return 0;
}

void bind_open_system(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {{"terminal", terminal},
                                         {"terminal_pixels", terminal_pixels},
                                         {"ask_terminal", ask_terminal},
                                         {"exists", exists},
                                         {"now", now},
                                         {"write", write_file},
                                         {"overwrites", overwrites},
                                         {"list", list},
                                         {"make_folder", make_folder},
                                         {"make_folders", make_folders},
                                         {0}};
    luaL_setfuncs(L, FUNCTIONS, 0);
}
