#include "format/reader.h"

#include "binarize/roles.h"
#include "format/recognize.h"

static bool add_start(Reader *reader, Text state) {
    bool added;
    const Entry *entry = table_intern(&reader->starts, state, &added);
    return entry && (!added || VECTOR_PUSH(&reader->arena, &reader->head.starts, entry->key));
}

static bool rename_rules(const Reader *reader, Chunk *chunk, Diag *diag) {
    const Renamings *renamings = &reader->options.renamings;
    for (size_t r = 0; renamings->count && r < chunk->rules.count; r++)
        if (!rename_rule(&chunk->arena, renamings, &reader->head, &chunk->rules.items[r], diag))
            return head_place_failure(&reader->head, &chunk->rules.items[r], diag);
    return true;
}

static Text renamed(const Reader *reader, Text state) {
    return rename_state(&reader->options.renamings, state);
}

bool reader_declare_start(Reader *reader, Text state, Diag *diag) {
    reader->head.start_origin = START_DECLARED;
    if (reader->is_spelt &&
        !spelling_restore_label(&reader->arena, reader->options.format->spelling, &state))
        return diag_out_of_memory(diag);
    return add_start(reader, renamed(reader, state)) || diag_out_of_memory(diag);
}

bool reader_set_kind(Reader *reader, const GrammarKind *kind) {
    const char *name = kind->second ? "source" : kind == &GRAMMAR_TREES ? "tree" : "string";
    Interpretation sides[2] = {interpretation_of(text_from(name), text_from(kind->first))};
    if (kind->second)
        sides[1] = interpretation_of(TEXT("target"), text_from(kind->second));
    reader->head.formalism = text_from(kind->formalism);
    reader->head.interpretation_count = kind->second ? 2 : 1;
    reader->head.interpretations = arena_copy(&reader->arena, sides, 2, sizeof *sides);
    return reader->head.interpretations != NULL;
}

Parser reader_parser(const Reader *reader, Chunk *chunk, Diag *diag) {
    return (Parser){.head = &reader->head,
                    .state = reader->state,
                    .source = &chunk->block.source,
                    .first = chunk == &reader->first,
                    .last = chunk->block.last,
                    .skip_bad = reader->options.skip_bad,
                    .arena = &chunk->arena,
                    .rules = &chunk->rules,
                    .remarks = &chunk->remarks,
                    .diag = diag,
                    .line = chunk->block.source.first_line,
                    .builder = {.arena = &chunk->arena}};
}

static bool read_line(Parser *parser, Text line, void *context) {
    const Format *const *format = context;
    return (*format)->read_line(parser, line);
}

/* The text of a whole file moves into the chunk's arena, so that a grammar can take all of it over.
 * Touching fresh memory is most of the time that a small file takes, hence the room made
 * for rules. */
static bool prepare(const Reader *reader, Chunk *chunk, Diag *diag) {
    enum { GUESS_MAX = 1 << 15 };
    Source *source = &chunk->block.source;
    if (!block_mend(&chunk->block, &chunk->remarks.notices, diag))
        return false;
    size_t guess = chunk->block.lines + chunk->block.lines / 4;
    if (!VECTOR_RESERVE(&chunk->arena, &chunk->rules, guess < GUESS_MAX ? guess : GUESS_MAX))
        return diag_out_of_memory(diag);
    bool whole_file = chunk == &reader->first && chunk->block.last;
    if (whole_file && !arena_keep(&chunk->arena, &source->text))
        return diag_out_of_memory(diag);
    return true;
}

static bool restore_symbols(const Reader *reader, Chunk *chunk, Diag *diag) {
    const Respelling *spelling = reader->options.format->spelling;
    for (size_t r = 0; spelling && r < chunk->rules.count; r++)
        if (!spelling_restore_rule(&chunk->arena, spelling, chunk->is_spelt,
                                   &chunk->rules.items[r]))
            return diag_out_of_memory(diag);
    return true;
}

/* Gives the symbols their true spelling, renames the nonterminals, and tells each rule's role. */
static bool finish_rules(const Reader *reader, Chunk *chunk, Diag *diag) {
    if (!restore_symbols(reader, chunk, diag) || !rename_rules(reader, chunk, diag))
        return false;
    for (size_t r = 0; r < chunk->rules.count; r++)
        chunk->rules.items[r].role =
            (uint8_t)role_from_names(&reader->head, &chunk->rules.items[r]);
    return true;
}

bool reader_parse(const Reader *reader, Chunk *chunk, Diag *diag) {
    if (chunk->parsed)
        return true;
    chunk->parsed = true;
    if (chunk->is_deferred)
        return finish_rules(reader, chunk, diag);
    if (!prepare(reader, chunk, diag))
        return false;
    Parser parser = reader_parser(reader, chunk, diag);
    const Format *format = reader->options.format;
    return parser_each_line(&parser, read_line, &format) && finish_rules(reader, chunk, diag);
}

static bool take_block(Reader *reader, size_t size, Chunk *chunk, Diag *diag) {
    arena_reset(&chunk->arena);
    chunk->rules = (RuleVector){0};
    chunk->parsed = chunk->is_deferred = chunk->draft.is_complete = false;
    return input_read(reader->input, size, &chunk->block, diag);
}

static void look_for_spelling(Reader *reader, Chunk *chunk) {
    if (!reader->is_spelt &&
        spelling_is_marked(reader->options.format->spelling, chunk->block.source.text))
        reader->is_spelt = true;
    chunk->is_spelt = reader->is_spelt;
}

bool reader_refuse_long_rule(const Source *source, Diag *diag) {
    diag_fail(diag, DIAG_LIMIT, "this rule or comment is longer than the limit of %d MiB",
              LIMIT_LINE_BYTES >> 20);
    return diag_place_line(diag, source->name, source->first_line);
}

/* A rule that the block cuts short goes back to the input. If that is all of the block, the next
 * try takes a larger one. */
static bool read_chunk(Reader *reader, size_t size, Chunk *chunk, Diag *diag) {
    const Format *format = reader->options.format;
    for (;; size *= 2) {
        if (!take_block(reader, size, chunk, diag))
            return false;
        if (!format->read_block)
            return true;
        chunk->parsed = true;
        if (!prepare(reader, chunk, diag))
            return false;
        if (format->infers_words)
            reader->mended = chunk->remarks.notices;
        look_for_spelling(reader, chunk);
        Parser parser = reader_parser(reader, chunk, diag);
        if (!format->read_block(&parser, reader) || !finish_rules(reader, chunk, diag))
            return false;
        if (!parser.unparsed)
            return true;
        if (!input_unread(reader->input, &chunk->block, parser.unparsed))
            return diag_out_of_memory(diag);
        if (parser.unparsed != parser.source->text.bytes)
            return true;
        if (size > LIMIT_LINE_BYTES)
            return reader_refuse_long_rule(parser.source, diag);
    }
}

/* The same without parsing: what goes back is the format's guess, and draft.c does the rest. */
static bool read_deferred_chunk(Reader *reader, Chunk *chunk, Diag *diag) {
    for (size_t size = READER_CHUNK_BYTES;; size *= 2) {
        if (!take_block(reader, size, chunk, diag) || !prepare(reader, chunk, diag))
            return false;
        look_for_spelling(reader, chunk);
        Text text = chunk->block.source.text;
        const char *cut = chunk->block.last ? NULL : reader->options.format->guess_unparsed(text);
        if (!cut || (cut == text.bytes && size > LIMIT_LINE_BYTES))
            cut = text_end(text);
        bool is_too_small =
            !chunk->block.last && (cut == text.bytes || text.length < reader->put_back);
        if (!input_unread(reader->input, &chunk->block, is_too_small ? text.bytes : cut))
            return diag_out_of_memory(diag);
        if (is_too_small)
            continue;
        chunk->is_deferred = true;
        chunk->overlap = reader->put_back;
        reader->put_back = (size_t)(text_end(text) - cut);
        return true;
    }
}

static bool has_rule_for(const RuleVector *rules, Text state) {
    for (size_t r = 0; r < rules->count; r++)
        if (text_equal(rules->items[r].lhs, state))
            return true;
    return false;
}

/* Where the file does not say. `rules` are all its rules if `all` is set, or else its first. */
static bool settle_starts(Reader *reader, const RuleVector *rules, bool all) {
    Head *head = &reader->head;
    if (head->starts.count || (reader->options.is_part && reader->options.format->marks_starts))
        return true;
    if (head->start_origin == START_FIRST_RULE)
        return !rules->count || add_start(reader, rules->items[0].lhs);
    const char *usual = reader->options.format->usual_starts;
    head->start_origin = START_CONVENTIONAL;
    for (Text rest = text_from(usual ? usual : ""), name; text_next_token(&rest, &name);)
        if ((!all || has_rule_for(rules, renamed(reader, name))) &&
            !add_start(reader, renamed(reader, name)))
            return false;
    if (!all || head->starts.count || !rules->count)
        return true;
    head->start_origin = START_GUESSED;
    Text sentence = renamed(reader, TEXT("S"));
    return add_start(reader, has_rule_for(rules, sentence) ? sentence : rules->items[0].lhs);
}

bool reader_open(Reader *reader, Input *input, const ReaderOptions *options, Diag *diag) {
    ReaderOptions settled = *options;
    Text sample;
    bool all;
    reader->input = input;
    return recognize_format(input, &settled, &sample, &all, diag) &&
           reader_start(reader, input, &settled, sample, all, diag);
}

bool reader_start(Reader *reader, Input *input, const ReaderOptions *options, Text sample, bool all,
                  Diag *diag) {
    reader->input = input;
    reader->options = *options;
    reader->starts.arena = &reader->arena;
    reader->head.file = text_from(input_name(input));
    reader->head.start_origin = START_CONVENTIONAL;
    const Format *format = options->format;
    if (format->kind && !reader_set_kind(reader, format->kind))
        return diag_out_of_memory(diag);
    if (format->open && !format->open(reader, sample, diag))
        return false;
    all |= format->needs_whole_file || reader->needs_whole_file;
    Chunk *first = &reader->first;
    if (!read_chunk(reader, all ? SIZE_MAX / 4 : READER_CHUNK_BYTES, first, diag) ||
        !reader_parse(reader, first, diag))
        return false;
    reader->whole = first->block.last;
    for (size_t r = 0; r < first->rules.count; r++)
        head_note_rule(&reader->head, &first->rules.items[r]);
    return settle_starts(reader, &first->rules, reader->whole) || diag_out_of_memory(diag);
}

bool reader_read_again(Reader *reader, const Company *company, Diag *diag) {
    Chunk *chunk = &reader->first;
    Arena fresh = {0};
    if (!arena_keep(&fresh, &chunk->block.source.text))
        return diag_out_of_memory(diag);
    arena_free(&chunk->arena);
    chunk->arena = fresh;
    chunk->rules = (RuleVector){0};
    buffer_free(&chunk->remarks.bad_lines);
    chunk->remarks = (Remarks){.notices = reader->mended};
    Parser parser = reader_parser(reader, chunk, diag);
    parser.company = company;
    return reader->options.format->read_block(&parser, reader) && finish_rules(reader, chunk, diag);
}

bool reader_fetch(Reader *reader, Chunk *chunk, Diag *diag) {
    if (reader->fetched && reader->options.format->guess_unparsed)
        return read_deferred_chunk(reader, chunk, diag);
    if (reader->fetched)
        return read_chunk(reader, READER_CHUNK_BYTES, chunk, diag);
    reader->fetched = true;
    chunk_free(chunk);
    *chunk = reader->first;
    reader->first = (Chunk){0};
    return true;
}

bool remarks_absorb(Remarks *remarks, Remarks *later) {
    notices_absorb(&remarks->notices, &later->notices);
    buffer_add(&remarks->bad_lines, buffer_text(&later->bad_lines));
    remarks->skipped += later->skipped;
    later->bad_lines.length = 0;
    later->skipped = 0;
    return !remarks->bad_lines.failed;
}

/* The rules may also borrow from the reader's own memory. */
static bool take_over(Reader *reader, Arena *arena, Irtg *irtg, Remarks *remarks, Diag *diag) {
    Chunk *chunk = &reader->first;
    reader->fetched = true;
    irtg->rules = chunk->rules;
    for (size_t r = 0; r < irtg->rules.count; r++)
        irtg->rules.items[r].starts = false;
    arena_absorb(arena, &chunk->arena);
    arena_absorb(arena, &reader->arena);
    return remarks_absorb(remarks, &chunk->remarks) || diag_out_of_memory(diag);
}

static bool load_chunks(Reader *reader, Chunk *chunk, Arena *arena, Irtg *irtg, Remarks *remarks,
                        Diag *diag) {
    do {
        if (!reader_fetch(reader, chunk, diag) || !reader_settle(reader, chunk, diag) ||
            !reader_parse(reader, chunk, diag))
            return false;
        if (!remarks_absorb(remarks, &chunk->remarks) ||
            !VECTOR_RESERVE(arena, &irtg->rules, chunk->rules.count))
            return diag_out_of_memory(diag);
        for (size_t r = 0; r < chunk->rules.count; r++) {
            chunk->rules.items[r].starts = false; /* the head will name them all */
            if (!irtg_add(arena, irtg, &chunk->rules.items[r]))
                return diag_out_of_memory(diag);
        }
        diag_advance(diag, irtg->rules.count, input_progress(reader->input));
    } while (!chunk->block.last);
    return true;
}

bool reader_load(Reader *reader, Arena *arena, Irtg *irtg, Remarks *remarks, Diag *diag) {
    Chunk chunk = {0};
    *irtg = (Irtg){.head = reader->head};
    bool done = reader->whole ? take_over(reader, arena, irtg, remarks, diag)
                              : load_chunks(reader, &chunk, arena, irtg, remarks, diag);
    chunk_free(&chunk);
    if (!done)
        return false;
    if (reader->head.start_origin == START_CONVENTIONAL) {
        reader->head.starts.count = 0;
        reader->starts = (Table){.arena = &reader->arena};
        if (!settle_starts(reader, &irtg->rules, true))
            return diag_out_of_memory(diag);
    }
    reader->head.weighted = irtg->head.weighted;
    reader->head.dense_count = irtg->head.dense_count;
    irtg->head = reader->head;
    if (!head_keep(arena, &irtg->head))
        return diag_out_of_memory(diag);
    return irtg_check_labels(&reader->arena, irtg, diag) ||
           diag_place_line(diag, input_name(reader->input), 0);
}

void chunk_free(Chunk *chunk) {
    buffer_free(&chunk->block.text);
    buffer_free(&chunk->remarks.bad_lines);
    arena_free(&chunk->arena);
    *chunk = (Chunk){0};
}

bool reader_rewind(Reader *reader, Diag *diag) {
    ReaderOptions options = reader->options;
    Input *input = input_reopen(reader->input, diag);
    if (!input)
        return false;
    reader_close(reader);
    *reader = (Reader){0};
    return reader_open(reader, input, &options, diag);
}

void reader_close(Reader *reader) {
    chunk_free(&reader->first);
    buffer_free(&reader->leftover);
    arena_free(&reader->arena);
    input_close(reader->input);
    reader->input = NULL;
}
