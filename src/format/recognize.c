#include "format/recognize.h"

#include "format/foreign_grammar.h"
#include "format/textbook.h"
#include "format/tiburon.h"

enum {
    COMMENT_BYTES_MAX = 64 << 20, /* that may stand before the first rule */
    OPENING_LINES = 20,
};

/* Is too little known after this much of a large file? In Tiburon's files the last rule can decide,
 * and they are held in memory whole anyway. */
static bool needs_more(Text sample) {
    Text rules, line;
    if (tiburon_has_start_line(sample, &rules))
        return scan_most_lines(rules, "%", scan_has_arrow);
    return sample.length < COMMENT_BYTES_MAX && !scan_content_line(&sample, "#%/", &line);
}

static bool take_sample(Input *input, Text *sample, bool *all, Diag *diag) {
    for (size_t size = READER_WHOLE_BYTES;; size = 2 * sample->length) {
        bool ended;
        if (!input_peek(input, size, sample, &ended, diag))
            return false;
        *all = ended && size == READER_WHOLE_BYTES;
        if (ended)
            return true;
        if (!needs_more(*sample))
            break;
    }
    const char *feed = text_find_last(*sample, TEXT("\n"));
    if (feed)
        *sample = text_between(sample->bytes, feed);
    return true;
}

/* A file that is mostly bad lines may still begin well, and --skip-bad can then read it. */
static const Format *format_of_sample(Text sample) {
    const Format *format = format_of_content(sample);
    if (format)
        return format;
    Text rest = sample, line;
    for (int i = 0; i < OPENING_LINES; i++)
        scan_content_line(&rest, "#%", &line);
    return rest.length ? format_of_content(text_cut(sample, 0, rest.length)) : NULL;
}

static const size_t UNREADABLE = SIZE_MAX;

typedef struct Trial {
    Text sample;
    const Notation *notation;
    Diag *diag;
    bool broke; /* memory ran out or the user interrupted; `diag` says which */
} Trial;

/* How often a nonterminal without a rule is used. */
static bool count_gaps(Reader *reader, size_t *gaps, Diag *diag) {
    const RuleVector *rules = &reader->first.rules;
    Table defined = {.arena = &reader->arena};
    for (size_t r = 0; r < rules->count; r++)
        if (!table_intern(&defined, rules->items[r].lhs, NULL))
            return diag_out_of_memory(diag);
    for (size_t r = 0; r < rules->count; r++)
        for (uint32_t j = 0; j < rules->items[r].rank; j++)
            *gaps += !table_find(&defined, rules->items[r].children[j]);
    return true;
}

/* Reads the sample. Gives UNREADABLE after an error, and otherwise the number of gaps. */
static size_t faults_of(Trial *trial, const Format *format) {
    if (!format || trial->broke)
        return UNREADABLE;
    Diag *diag = trial->diag;
    Reader reader = {0};
    ReaderOptions options = {.format = format, .notation = trial->notation, .is_part = true};
    Input *input = input_from_text("", trial->sample);
    size_t gaps = 0;
    bool done = (input || diag_out_of_memory(diag)) &&
                reader_start(&reader, input, &options, trial->sample, true, diag) &&
                count_gaps(&reader, &gaps, diag);
    reader_close(&reader);
    if (done)
        return gaps;
    trial->broke = !diag_blames_input(diag);
    if (!trial->broke)
        diag_clear(diag);
    return UNREADABLE;
}

/* Does the format that the file's name suggests win over the first that the content suggests? It
 * must read the sample. If both do, the content must suggest it too, and it must not leave more
 * nonterminals without a rule. */
static bool wins(Trial *trial, const Format *named, const Format *told) {
    if (told && !named->detect)
        return false;
    size_t faults = faults_of(trial, named);
    if (faults == UNREADABLE)
        return false;
    if (named->detect_by_name && named->detect_by_name(trial->sample))
        return true;
    size_t told_faults = faults_of(trial, told);
    return told_faults == UNREADABLE || (faults <= told_faults && named->detect(trial->sample));
}

/* `told` may be NULL. A format's own extensions count before those that it shares. */
static const Format *break_tie(Trial *trial, const char *path, const Format *told) {
    for (int shared = 0; shared < 2; shared++) {
        if (told && path_has_extension(path, shared ? told->shared_extensions : told->extensions))
            return told;
        for (size_t i = 0; format_at(i); i++) {
            const Format *named = format_at(i);
            if (path_has_extension(path, shared ? named->shared_extensions : named->extensions) &&
                wins(trial, named, told))
                return named;
        }
    }
    return told;
}

/* A word's line in CoNLL starts with its number and a tab. */
static bool is_conll_line(Text line) {
    const char *tab = text_find(line, TEXT("\t"));
    uint32_t number;
    return tab && text_to_index(text_between(line.bytes, tab), &number);
}

/* For a file that is no grammar, by its sample and its first line that is no comment. */
static const char *advice_on_unknown(const char *name, Text sample, Text line) {
    if (path_has_extension(name, "lua") || text_find(sample, TEXT("require \"furca\"")))
        return "It looks like Lua, which -l FILE runs; so does `load`, if the name ends in .lua";
    bool is_permutation = line.length > 1 && line.bytes[0] == '(' && is_digit(line.bytes[1]);
    if (scan_has_arrow(line) || is_permutation)
        return "Rules in furca's own notation need a first line such as `formalism scfg`; "
               "otherwise --from names the format";
    if (line.bytes[0] == '(' || is_conll_line(line) || text_find(sample, TEXT("#BOS ")))
        return "It looks like a treebank: `extract --trees FILE` reads a grammar off it, and "
               "`treebank FILE` binarizes its trees";
    return "--from names one, and `help formats` lists them";
}

static bool refuse_unknown(const char *name, Text sample, Diag *diag) {
    Text rest = sample, line;
    if (text_find(sample, TEXT("\0")))
        diag_fail(diag, DIAG_INPUT, "this is not a text file");
    else if (scan_has_colour_codes(sample))
        diag_fail(diag, DIAG_INPUT,
                  "this file holds a terminal's colour codes; save it without them");
    else if (!scan_content_line(&rest, "#", &line))
        diag_fail(diag, DIAG_INPUT, "there is no rule here");
    else
        return diag_fail_at(diag, &(Source){name, sample, 1}, line.bytes,
                            "this is in no format that furca knows for a grammar. %s",
                            advice_on_unknown(name, sample, line));
    return diag_place_line(diag, name, 0);
}

/* A grammar may have only rules for words, or no words. So either of its files may be empty. */
static const Format *format_of_empty(const char *name, Text sample, const ReaderOptions *options) {
    Text rest = sample, line;
    if (scan_content_line(&rest, "#", &line))
        return NULL;
    const Format *named = format_of_path(name);
    if (named && named->lexicon)
        return named;
    return text_trim(sample).length ? NULL : options->lexicon;
}

bool recognize_format(Input *input, ReaderOptions *options, Text *sample, bool *all, Diag *diag) {
    if (!take_sample(input, sample, all, diag))
        return false;
    const char *name = input_name(input);
    Trial trial = {*sample, options->notation, diag, false};
    Text rest = *sample, line;
    const Format *format = options->format;
    if (!format && options->lexicon && options->lexicon->resembles_lexicon(*sample))
        format = options->lexicon;
    if (!format)
        format = format_of_empty(name, *sample, options);
    if (!format && textbook_is_marked(*sample))
        format = &FORMAT_TEXTBOOK; /* its words and names may look like any other format's rules */
    if (!format) {
        format = format_of_sample(*sample);
        if (scan_content_line(&rest, "#", &line))
            format = break_tie(&trial, name, format);
        options->is_guessed = format && !path_has_extension(name, format->extensions);
    }
    /* With a named format and --skip-bad, a line that looks foreign is just a bad line. */
    const Foreign *foreign = options->format && options->skip_bad ? NULL : foreign_grammar(*sample);
    bool is_foreign = foreign && faults_of(&trial, format) == UNREADABLE;
    if (trial.broke)
        return false;
    if (is_foreign)
        return foreign_refuse(foreign, name, diag);
    options->format = format;
    return format || refuse_unknown(name, *sample, diag);
}
