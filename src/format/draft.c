/* Parsing the blocks of a large file side by side, though a rule may span lines and depend on the
 * rules before it.
 *
 * A block overlaps the next one from the place where its unfinished last rule probably starts. Any
 * thread may parse a block into a draft, which assumes that this guess was right for the block
 * before, and that no earlier rule matters. The blocks are then settled in their order. A draft
 * whose assumptions hold is adopted, and any other block is parsed as if there had been no draft.
 * So a draft changes only the time that reading takes. */
#include "format/reader.h"

bool reader_draft(Reader *reader, Chunk *chunk, Diag *diag) {
    if (!chunk->is_deferred || chunk->block.last)
        return true;
    Draft *draft = &chunk->draft;
    draft->remarks.notices.count = 0;
    Parser parser = reader_parser(reader, chunk, diag);
    parser.is_draft = true;
    parser.skip_bad = false;
    parser.remarks = &draft->remarks;
    draft->is_complete = reader->options.format->read_block(&parser, reader);
    draft->unparsed = parser.unparsed;
    /* A mistake in the text is found again, and reported, when the block is parsed in order. */
    return draft->is_complete || diag_forgive_input(diag);
}

/* Sets `*is_adopted`. */
static bool adopt(Reader *reader, Chunk *chunk, bool *is_adopted, Diag *diag) {
    const Format *format = reader->options.format;
    Parser parser = reader_parser(reader, chunk, diag);
    *is_adopted = !format->adopt_draft || format->adopt_draft(&parser, reader);
    if (!*is_adopted)
        return diag_forgive_input(diag);
    notices_absorb(&chunk->remarks.notices, &chunk->draft.remarks.notices);
    return true;
}

/* If nothing of the block could be parsed, the next try waits for twice the text. */
static bool keep_leftover(Reader *reader, const Source *source, const char *unparsed, Diag *diag) {
    enum { MOST_BYTES = 2 * LIMIT_LINE_BYTES };
    reader->leftover.length = reader->next_try = 0;
    if (!unparsed)
        return true;
    if (unparsed == source->text.bytes) {
        if (source->text.length >= MOST_BYTES)
            return reader_refuse_long_rule(source, diag);
        reader->next_try =
            source->text.length < LIMIT_LINE_BYTES ? 2 * source->text.length : MOST_BYTES;
    }
    buffer_add(&reader->leftover, text_between(unparsed, text_end(source->text)));
    return !reader->leftover.failed || diag_out_of_memory(diag);
}

static bool parse_in_order(Reader *reader, Chunk *chunk, Diag *diag) {
    chunk->rules.count = 0;
    Parser parser = reader_parser(reader, chunk, diag);
    return reader->options.format->read_block(&parser, reader) &&
           keep_leftover(reader, parser.source, parser.unparsed, diag);
}

/* The block does not start where parsing has stopped. So what is new in it joins the leftover, and
 * that becomes the block's text. */
static bool parse_from_leftover(Reader *reader, Chunk *chunk, Diag *diag) {
    Block *block = &chunk->block;
    buffer_add(&reader->leftover, text_cut(block->source.text, chunk->overlap, 0));
    if (reader->leftover.failed)
        return diag_out_of_memory(diag);
    if (reader->leftover.length < reader->next_try && !block->last) {
        chunk->rules.count = 0;
        return true;
    }
    uint64_t end_line = block->source.first_line + text_count_lines(block->source.text);
    Buffer spare = block->text;
    block->text = reader->leftover;
    reader->leftover = spare;
    block->source.text = buffer_text(&block->text);
    block->source.first_line = end_line - text_count_lines(block->source.text);
    return parse_in_order(reader, chunk, diag);
}

bool reader_settle(Reader *reader, Chunk *chunk, Diag *diag) {
    if (!chunk->is_deferred)
        return true;
    if (reader->leftover.length != chunk->overlap)
        return parse_from_leftover(reader, chunk, diag);
    bool is_adopted = false;
    if (chunk->draft.is_complete && !adopt(reader, chunk, &is_adopted, diag))
        return false;
    if (!is_adopted)
        return parse_in_order(reader, chunk, diag);
    return keep_leftover(reader, &chunk->block.source, chunk->draft.unparsed, diag);
}
