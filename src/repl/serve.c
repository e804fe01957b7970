/* The requests and replies move to descriptors of their own. Standard input is then empty, and the
 * two outputs go to temporary files, which Lua empties into replies. So nothing that a cell reads
 * or prints, or that a program which it starts does, can disturb the protocol.
 *
 * Ctrl-C can stop Lua between any two instructions. So it is this file that writes a request's
 * last reply, which makes sure that there is exactly one. */
#include "repl/serve.h"

#include <errno.h>
#include <fcntl.h>
#include <lauxlib.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/temporary.h"
#include "repl/loop.h"
#include "repl/signals.h"

/* Copies of the three standard descriptors, as they were at the start. */
static int original[3] = {-1, -1, -1};

static bool capture(int descriptor) {
    FILE *file = temporary_open();
    if (!file)
        return false;
    bool done = fcntl(fileno(file), F_SETFL, O_APPEND) == 0 && dup2(fileno(file), descriptor) >= 0;
    return fclose(file) == 0 && done;
}

static bool take_over_descriptors(void) {
    (void)fflush(stdout);
    for (int descriptor = 0; descriptor < 3; descriptor++)
        if ((original[descriptor] = fcntl(descriptor, F_DUPFD_CLOEXEC, 3)) < 0)
            return false;
    return freopen("/dev/null", "r", stdin) && capture(STDOUT_FILENO) && capture(STDERR_FILENO);
}

static void give_back_descriptors(void) {
    (void)fflush(stdout);
    clearerr(stdout);
    for (int descriptor = 0; descriptor < 3; descriptor++)
        if (original[descriptor] >= 0)
            (void)dup2(original[descriptor], descriptor);
}

static bool is_asked_to_end(void) {
    return signals_pending() && signals_pending() != SIGINT;
}

/* Ctrl-C does not cut a line short. */
static bool write_line(lua_State *L, int index) {
    Text rest;
    rest.bytes = luaL_checklstring(L, index, &rest.length);
    while (rest.length && !is_asked_to_end()) {
        ssize_t written = write(original[STDOUT_FILENO], rest.bytes, rest.length);
        if (written < 0 && errno != EINTR)
            break;
        rest = text_cut(rest, written < 0 ? 0 : (size_t)written, 0);
    }
    return !rest.length;
}

/* channel.send(line) */
static int send_line(lua_State *L) {
    return write_line(L, 1) ? 0 : luaL_error(L, "cannot write a reply");
}

/* channel.take(descriptor, most): the first `most` bytes of what has been written there, and
 * whether there were more. All of it is then forgotten. */
static int take_output(lua_State *L) {
    int descriptor = (int)luaL_checkinteger(L, 1);
    off_t most = (off_t)luaL_checkinteger(L, 2);
    struct stat status;
    (void)fflush(stdout);
    if (fstat(descriptor, &status) != 0)
        return luaL_fileresult(L, false, NULL);
    size_t wanted = (size_t)(status.st_size < most ? status.st_size : most);
    luaL_Buffer taken;
    ssize_t length = pread(descriptor, luaL_buffinitsize(L, &taken, wanted), wanted, 0);
    if (length < 0 || (status.st_size > 0 && ftruncate(descriptor, 0) != 0))
        return luaL_fileresult(L, false, NULL);
    luaL_pushresultsize(&taken, (size_t)length);
    lua_pushboolean(L, status.st_size > most);
    return 2;
}

/* channel.change_folder(path) */
static int change_folder(lua_State *L) {
    const char *path = luaL_checkstring(L, 1);
    return luaL_fileresult(L, chdir(path) == 0, path);
}

/* Calls server:METHOD(request, channel), and sends the line that it returns. */
static int call_and_reply(lua_State *L) {
    static const luaL_Reg CHANNEL[] = {
        {"send", send_line}, {"take", take_output}, {"change_folder", change_folder}, {0}};
    const Text *request = lua_touserdata(L, 3);
    lua_getfield(L, 1, lua_touserdata(L, 2));
    lua_pushvalue(L, 1);
    lua_pushlstring(L, request->bytes, request->length);
    luaL_newlib(L, CHANNEL);
    lua_call(L, 3, 1);
    return write_line(L, -1) ? 0 : luaL_error(L, "cannot write a reply");
}

/* Leaves the error on the stack if it fails. */
static bool call_server(lua_State *L, int server, const char *method, Text request) {
    lua_settop(L, server);
    lua_pushcfunction(L, call_and_reply);
    lua_pushvalue(L, server);
    lua_pushlightuserdata(L, (void *)method);
    lua_pushlightuserdata(L, &request);
    return lua_pcall(L, 3, 0, 0) == LUA_OK;
}

/* After Ctrl-C, `fallback` gives the reply, however often that is interrupted in turn. */
static bool reply(lua_State *L, int server, const char *method, const char *fallback,
                  Text request) {
    for (; !is_asked_to_end(); method = fallback) {
        signals_clear();
        if (call_server(L, server, method, request))
            return true;
        if (!signals_pending())
            break;
    }
    return false;
}

/* Reads until `pending` holds a whole line. False at the end of the input, or of the program. */
static bool read_request(Buffer *pending) {
    enum { READ_BYTES = 1 << 16 };
    size_t searched = 0;
    while (!is_asked_to_end() && buffer_reserve(pending, READ_BYTES)) {
        if (memchr(pending->bytes + searched, '\n', pending->length - searched))
            return true;
        searched = pending->length;
        signals_clear(); /* between requests there is nothing to interrupt */
        ssize_t length = read(original[STDIN_FILENO], pending->bytes + searched, READ_BYTES);
        if (length == 0 || (length < 0 && errno != EINTR))
            return pending->length > 0;
        pending->length += length < 0 ? 0 : (size_t)length;
    }
    return false;
}

static bool answer_requests(lua_State *L, int server) {
    Buffer pending = {0};
    bool done = reply(L, server, "open", "open", TEXT(""));
    while (done && read_request(&pending)) {
        Text rest = buffer_text(&pending), request;
        text_next_line(&rest, &request);
        done = reply(L, server, "answer", "interrupted", request);
        memmove(pending.bytes, rest.bytes, rest.length);
        pending.length = rest.length;
    }
    if (pending.failed) {
        lua_pushliteral(L, "out of memory");
        done = false;
    }
    buffer_free(&pending);
    return done;
}

int serve_run(lua_State *L, int server) {
    bool done = take_over_descriptors();
    if (done)
        done = answer_requests(L, server);
    else
        lua_pushfstring(L, "cannot make a temporary file: %s", strerror(errno));
    give_back_descriptors();
    if (is_asked_to_end())
        return 128 + signals_clear();
    return done ? 0 : loop_report(L);
}
