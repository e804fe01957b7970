/* Open grammar files in Lua, and the list of formats. */
#include "bind/objects.h"
#include "format/together.h"

static const Class READER;

static void release(void *object) {
    ReaderObject *self = object;
    reader_close(&self->reader);
    buffer_free(&self->remarks.bad_lines);
    arena_free(&self->arena);
}

ReaderObject *bind_test_reader(lua_State *L, int index) {
    if (!luaL_testudata(L, index, READER.name))
        return NULL;
    ReaderObject *self = bind_check(L, index, &READER);
    if (self->reader.fetched)
        bind_fail(L, "this file has been read already");
    self->notation = bind_notation(L);
    return self;
}

const Format *bind_format_field(lua_State *L, int index, const char *name) {
    const Format *format = NULL;
    if (bind_field(L, index, name) != LUA_TNIL && !(format = format_named(luaL_checkstring(L, -1))))
        bind_fail(L, "there is no format %s", lua_tostring(L, -1));
    lua_pop(L, 1);
    return format;
}

/* Pushes {kind, unit, message, detail, count}, with the first lines as its list. */
static void push_notice(lua_State *L, const Notice *notice) {
    const NoticeType *type = notice_type(notice->kind);
    lua_newtable(L);
    bind_set_text(L, "kind", text_from(type->name));
    if (type->unit)
        bind_set_text(L, "unit", text_from(type->unit));
    bind_set_text(L, "message", text_from(type->message));
    bind_set_text(L, "detail", text_from(notice->detail));
    bind_set_integer(L, "count", notice->count);
    for (lua_Integer i = 0; i < NOTICE_LINES && notice->lines[i]; i++) {
        lua_pushinteger(L, (lua_Integer)notice->lines[i]);
        lua_rawseti(L, -2, i + 1);
    }
}

void bind_push_remarks(lua_State *L, Remarks *remarks) {
    lua_newtable(L);
    bind_set_integer(L, "skipped", remarks->skipped);
    lua_newtable(L);
    for (size_t i = 0; i < remarks->notices.count; i++) {
        push_notice(L, &remarks->notices.items[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    lua_setfield(L, -2, "notices");
    lua_newtable(L);
    lua_Integer count = 0;
    for (size_t at = 0; at < remarks->bad_lines.length; count++) {
        at += strlen(lua_pushstring(L, remarks->bad_lines.bytes + at)) + 1;
        lua_rawseti(L, -2, count + 1);
    }
    lua_setfield(L, -2, "bad_lines");
    remarks->bad_lines.length = 0;
}

/* The list on top has each old name, and then its new one. */
static void read_renamings(lua_State *L, Arena *arena, ReaderOptions *options) {
    TextVector names = lua_isnil(L, -1) ? (TextVector){0} : bind_check_words(L, -1, arena);
    for (size_t n = 0; n + 1 < names.count; n += 2) {
        Renaming renaming = {names.items[n], names.items[n + 1], false};
        if (!arena_keep(arena, &renaming.from) || !arena_keep(arena, &renaming.to) ||
            !VECTOR_PUSH(arena, &options->renamings, renaming))
            bind_out_of_memory(L);
    }
}

/* core.open{name, text, format, encoding, skip_bad, is_part, lexicon, leaves_counts, renamings}:
 * the file `name`, or else `text` by that name. */
static int open_reader(lua_State *L) {
    lua_settop(L, 1);
    ReaderOptions options = {.format = bind_format_field(L, 1, "format"),
                             .skip_bad = bind_flag_field(L, 1, "skip_bad"),
                             .is_part = bind_flag_field(L, 1, "is_part"),
                             .lexicon = bind_format_field(L, 1, "lexicon"),
                             .leaves_counts = bind_flag_field(L, 1, "leaves_counts")};
    luaL_argcheck(L, !options.lexicon || options.lexicon->resembles_lexicon, 1, "no lexicon");
    bind_field(L, 1, "name");
    bind_field(L, 1, "text");
    bind_field(L, 1, "encoding");
    const char *name = luaL_checkstring(L, 2), *encoding = luaL_optstring(L, 4, NULL);
    Text text = lua_isnil(L, 3) ? (Text){0} : bind_check_text(L, 3, "a grammar's text");
    ReaderObject *self = bind_new(L, &READER, sizeof *self);
    self->notation = bind_notation(L);
    options.notation = &self->notation;
    bind_field(L, 1, "renamings");
    read_renamings(L, &self->arena, &options);
    lua_pop(L, 1);
    Diag diag;
    bind_diag(L, &diag);
    Input *input = text.bytes ? input_from_text(name, text) : input_open(name, encoding, &diag);
    if (!input && text.bytes)
        diag_out_of_memory(&diag);
    if (!input || !reader_open(&self->reader, input, &options, &diag)) {
        release(self);
        bind_raise(L, &diag);
    }
    return 1;
}

/* r:head(): the head as far as it is known, the format, and whether the file is small. */
static int head(lua_State *L) {
    const Reader *reader = &((ReaderObject *)bind_check(L, 1, &READER))->reader;
    bind_push_head(L, &reader->head);
    lua_pushstring(L, reader->options.format->name);
    lua_pushboolean(L, reader->whole);
    return 3;
}

/* r:unrenamed(): the old names that no rule has had so far. */
static int unrenamed(lua_State *L) {
    const Renamings *renamings =
        &((ReaderObject *)bind_check(L, 1, &READER))->reader.options.renamings;
    lua_newtable(L);
    for (size_t n = 0; n < renamings->count; n++) {
        if (atomic_load(&renamings->items[n].used))
            continue;
        bind_push_text(L, renamings->items[n].from);
        bind_append(L);
    }
    return 1;
}

/* r:load(): the grammar, and the remarks. */
static int load(lua_State *L) {
    bind_check(L, 1, &READER);
    ReaderObject *self = bind_test_reader(L, 1);
    GrammarObject *grammar = bind_new_grammar(L);
    Diag diag;
    bind_diag(L, &diag);
    self->resource.busy = true;
    bool done = reader_load(&self->reader, &grammar->arena, &grammar->irtg, &self->remarks, &diag);
    self->resource.busy = false;
    if (!done) {
        arena_free(&grammar->arena);
        bind_raise(L, &diag);
    }
    bind_account(L, grammar->arena.size);
    bind_push_remarks(L, &self->remarks);
    return 2;
}

static void append_if_new(lua_State *L, Table *seen, Text state) {
    bool added;
    if (!table_intern(seen, state, &added))
        bind_out_of_memory(L);
    if (added) {
        bind_push_text(L, state);
        bind_append(L);
    }
}

/* r:states(): the left sides of a small file, and then the children that have no rule in it. */
static int states(lua_State *L) {
    bind_check(L, 1, &READER);
    const RuleVector *rules = &bind_test_reader(L, 1)->reader.first.rules;
    Table seen = {.arena = &bind_scratch(L)->arena};
    lua_newtable(L);
    for (size_t r = 0; r < rules->count; r++)
        append_if_new(L, &seen, rules->items[r].lhs);
    lua_newtable(L);
    for (size_t r = 0; r < rules->count; r++)
        for (uint32_t j = 0; j < rules->items[r].rank; j++)
            append_if_new(L, &seen, rules->items[r].children[j]);
    return 2;
}

/* core.read_together(readers, other_states): see format/together.h. */
static int read_together(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    size_t count = lua_rawlen(L, 1);
    Arena *arena = &bind_scratch(L)->arena;
    TextVector other_states = bind_check_words(L, 2, arena);
    Reader **readers = ARENA_ARRAY(arena, Reader *, count);
    if (!readers)
        bind_out_of_memory(L);
    for (size_t n = 0; n < count; n++) {
        lua_rawgeti(L, 1, (lua_Integer)n + 1);
        ReaderObject *self = bind_test_reader(L, -1);
        luaL_argcheck(L, self && self->reader.options.format->infers_words, 1, "no such reader");
        readers[n] = &self->reader;
        lua_pop(L, 1);
    }
    Diag diag;
    bind_diag(L, &diag);
    if (!readers_read_together(arena, readers, count, &other_states, &diag))
        bind_raise(L, &diag);
    return 0;
}

/* core.formats(): a list of {name, summary, has_virtual_rules, is_binary_cfg, needs_all_rules,
 * adds_quotes, adds_substates, takes_preterminals, infers_words, lexicon, is_lexicon, counting}. */
static int formats(lua_State *L) {
    static const char *const COUNTINGS[] = {
        [COUNTING_NONE] = "none", [COUNTING_BY_OWNER] = "by owner", [COUNTING_ALWAYS] = "always"};
    lua_newtable(L);
    for (size_t i = 0; format_at(i); i++) {
        const Format *format = format_at(i);
        lua_newtable(L);
        bind_set_text(L, "name", text_from(format->name));
        bind_set_text(L, "summary", text_from(format->summary));
        bind_set_flag(L, "has_virtual_rules", format->has_virtual_rules);
        bind_set_flag(L, "is_binary_cfg", format->is_binary_cfg);
        bind_set_flag(L, "needs_all_rules", format->needs_all_rules);
        bind_set_flag(L, "adds_quotes", format->adds_quotes);
        bind_set_flag(L, "adds_substates", format->adds_substates);
        bind_set_flag(L, "takes_preterminals", format->takes_preterminals);
        bind_set_flag(L, "infers_words", format->infers_words);
        if (format->lexicon)
            bind_set_text(L, "lexicon", text_from(format->lexicon));
        bind_set_flag(L, "is_lexicon", format->resembles_lexicon != NULL);
        bind_set_text(L, "counting", text_from(COUNTINGS[format->counting]));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

/* core.format_of(path): the name of the format that its extension stands for, or nil. */
static int format_of(lua_State *L) {
    const Format *format = format_of_path(luaL_checkstring(L, 1));
    lua_pushstring(L, format ? format->name : NULL);
    return 1;
}

/* core.holds(format, head): can it hold a grammar of this kind? */
static int holds(lua_State *L) {
    const Format *format = format_named(luaL_checkstring(L, 1));
    Head head;
    bind_read_head(L, 2, &bind_scratch(L)->arena, &head);
    lua_pushboolean(L, format && !format_objection(format, &head));
    return 1;
}

static const luaL_Reg METHODS[] = {
    {"head", head}, {"load", load}, {"states", states}, {"unrenamed", unrenamed}, {0}};
static const Class READER = {"furca.reader", release, METHODS, NULL};

void bind_open_reader(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {{"open", open_reader}, {"read_together", read_together},
                                         {"formats", formats},  {"format_of", format_of},
                                         {"holds", holds},      {0}};
    bind_class(L, &READER, NULL);
    luaL_setfuncs(L, FUNCTIONS, 0);
}
