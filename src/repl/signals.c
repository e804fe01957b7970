#include "repl/signals.h"

#include <signal.h>
#include <unistd.h>

#include "bind/bind.h"

/* A coroutine cannot be reached from the handler, so each polls after this many instructions. */
enum { COROUTINE_POLL = 1000 };

/* After SIGTERM or SIGHUP nobody is there to insist, so a timer does, this much later. */
enum { GRACE_SECONDS = 5 };

static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};

static lua_State *main_state;
static Host *host;
static atomic_int unanswered;
static atomic_int ending; /* the last SIGTERM or SIGHUP; the first starts the timer */

static void poll_stop(lua_State *L, lua_Debug *frame) {
    (void)frame;
    bool stop = atomic_load(&host->stop) != 0;
    /* Firing on every instruction lets the error out through any loop around a pcall. */
    lua_sethook(L, poll_stop, LUA_MASKCOUNT, stop ? 1 : COROUTINE_POLL);
    if (stop) {
        lua_pushliteral(L, "interrupted");
        lua_error(L);
    }
}

static void on_timer(int number) {
    int cause = atomic_load(&ending);
    _exit(128 + (cause ? cause : number));
}

/* Lua cannot be stopped inside a pattern match or a finalizer, so insisting ends the program. */
static void on_signal(int number) {
    static const char WARNING[] = "\nfurca: still busy; Ctrl-C twice more quits\n";
    int count = number == SIGPIPE ? 0 : atomic_fetch_add(&unanswered, 1) + 1;
    if (count == 3 && write(STDERR_FILENO, WARNING, sizeof WARNING - 1) < 0)
        count++;
    if (count >= 5)
        _exit(128 + number);
    if ((number == SIGTERM || number == SIGHUP) && !atomic_exchange(&ending, number))
        alarm(GRACE_SECONDS);
    if (number != SIGINT || !atomic_load(&host->stop))
        atomic_store(&host->stop, number);
    lua_sethook(main_state, poll_stop, LUA_MASKCOUNT, 1); /* Lua allows this in a handler */
}

/* Wraps coroutine.create and coroutine.wrap. */
static int make_coroutine(lua_State *L) {
    luaL_checktype(L, 1, LUA_TFUNCTION);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_pushvalue(L, 1);
    lua_call(L, 1, 1);
    if (lua_isthread(L, -1) || !lua_getupvalue(L, -1, 1))
        lua_pushvalue(L, -1);
    if (lua_isthread(L, -1) && !lua_gethook(lua_tothread(L, -1)))
        lua_sethook(lua_tothread(L, -1), poll_stop, LUA_MASKCOUNT, COROUTINE_POLL);
    lua_pop(L, 1);
    return 1;
}

void signals_install(lua_State *L) {
    static const char *const MAKERS[] = {"create", "wrap"};
    main_state = L;
    host = bind_host(L);
    lua_getglobal(L, "coroutine");
    for (size_t i = 0; i < COUNT_OF(MAKERS); i++) {
        lua_getfield(L, -1, MAKERS[i]);
        lua_pushcclosure(L, make_coroutine, 1);
        lua_setfield(L, -2, MAKERS[i]);
    }
    lua_pop(L, 1);

    /* Without SA_RESTART, so that a read which is waiting returns. */
    struct sigaction action = {.sa_handler = on_signal}, old;
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        if (sigaction(SIGNALS[i], NULL, &old) == 0 &&
            (old.sa_handler != SIG_IGN || SIGNALS[i] != SIGHUP)) /* as under nohup */
            sigaction(SIGNALS[i], &action, NULL);
    action.sa_handler = on_timer;
    sigaction(SIGALRM, &action, NULL);
    action.sa_handler = SIG_IGN; /* a file size limit is then a failed write like any other */
    sigaction(SIGXFSZ, &action, NULL);
}

void signals_remove(void) {
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        (void)signal(SIGNALS[i], SIGNALS[i] == SIGPIPE ? SIG_IGN : SIG_DFL);
    signals_clear();
    host = NULL;
}

int signals_pending(void) {
    return host ? atomic_load(&host->stop) : 0;
}

int signals_clear(void) {
    if (!host)
        return 0;
    if (lua_gethook(main_state) == poll_stop)
        lua_sethook(main_state, NULL, 0, 0);
    atomic_store(&unanswered, 0);
    return atomic_exchange(&host->stop, 0);
}
