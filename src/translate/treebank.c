#include "translate/treebank.h"

#include <stdlib.h>

#include "base/foreign.h"
#include "base/limits.h"
#include "translate/constituents.h"
#include "translate/treebank_notations.h"

struct Treebank {
    LineWindow window;
    TreebankSurvey survey;
    BracketReader brackets;
    bool keep_traces;
    bool has_started; /* so the banner is dropped */
};

/* Trees in brackets may stand within markup, so XML is refused only if it has none. */
static bool read_head(Treebank *self, Diag *diag) {
    input_allow_markup(self->window.input);
    if (!window_fill(&self->window, LIMIT_TREEBANK_HEAD_BYTES, diag) ||
        !treebank_survey(window_text(&self->window), &self->survey, diag))
        return false;
    if (self->survey.layout.is_evident)
        return true;
    const Foreign *foreign = foreign_markup(window_text(&self->window));
    return !foreign || foreign_refuse(foreign, input_name(self->window.input), diag);
}

Treebank *treebank_open(Input *input, bool keep_traces, Notices *notices, Diag *diag) {
    Treebank *self = calloc(1, sizeof *self);
    if (!self)
        return diag_out_of_memory_null(diag);
    self->window = (LineWindow){.input = input, .notices = notices, .line = 1};
    if (!read_head(self, diag)) {
        treebank_close(self);
        return NULL;
    }
    self->brackets.blank_is_failed_parse = self->survey.blank_is_failed_parse;
    self->keep_traces = keep_traces;
    return self;
}

TreebankLayout treebank_layout(const Treebank *treebank) {
    return treebank->survey.layout;
}

static void start(Treebank *self) {
    if (self->has_started)
        return;
    self->has_started = true;
    window_drop(&self->window, self->survey.banner_length);
    if (self->survey.prose_line)
        notices_add(self->window.notices, NOTICE_TREEBANK_BANNER, self->survey.prose_line,
                    TEXT(""));
    if (self->survey.has_binarized_traces && !self->keep_traces) {
        self->keep_traces = true;
        notices_add(self->window.notices, NOTICE_BINARIZED_TRACES, 0, TEXT(""));
    }
}

static bool read_as_written(Treebank *self, Arena *arena, Sentence *sentence, uint64_t *line,
                            Diag *diag) {
    if (self->survey.layout.notation == TREES_EXPORT)
        return export_next(&self->window, arena, sentence, line, diag);
    if (self->survey.layout.notation == TREES_CONLLU)
        return conllu_next(&self->window, arena, sentence, line, diag);
    return brackets_next(&self->brackets, &self->window, arena, sentence, line, diag);
}

static bool read_sentence(Treebank *self, Arena *arena, Sentence *sentence, TreeOrigin *origin,
                          Diag *diag) {
    if (!read_as_written(self, arena, sentence, &origin->line, diag))
        return false;
    if (!self->keep_traces)
        origin->trace = sentence_first_trace(sentence);
    return !origin->trace.bytes || sentence_remove_traces(arena, sentence) ||
           diag_out_of_memory(diag);
}

static TreeStatus status_of(const Treebank *self, bool read, const TreeOrigin *origin, Diag *diag) {
    if (read)
        return origin->line ? TREE_READ : TREE_NONE;
    if (self->window.has_failed || !diag_blames_input(diag))
        return TREE_FAILED;
    if (!diag->line) {
        diag_place_line(diag, input_name(self->window.input), origin->line);
        diag->column = 1;
    }
    return TREE_BAD;
}

TreeStatus treebank_next_sentence(Treebank *treebank, Arena *arena, Sentence *sentence,
                                  TreeOrigin *origin, Diag *diag) {
    *sentence = (Sentence){0};
    *origin = (TreeOrigin){0};
    start(treebank);
    bool read;
    if (treebank->survey.layout.notation == TREES_FORESTS) {
        Forest forest = {0};
        read = egret_next(&treebank->window, arena, &forest, origin, diag) &&
               (!forest.word_count || constituents_sentence(arena, &forest, sentence, diag));
    } else {
        read = read_sentence(treebank, arena, sentence, origin, diag);
    }
    return status_of(treebank, read, origin, diag);
}

/* A word of CoNLL-U may have blanks or be empty, which no rule table could spell. */
static bool make_tokens(Arena *arena, Forest *forest) {
    for (size_t n = 0; n < forest->nodes.count; n++) {
        Text *label = &forest->nodes.items[n].label;
        if (!label->length)
            *label = TEXT("_");
        if (!text_has_blank(*label))
            continue;
        char *copy = arena_copy(arena, label->bytes, label->length, 1);
        if (!copy)
            return false;
        for (size_t i = 0; i < label->length; i++)
            if (is_blank(copy[i]))
                copy[i] = '_';
        label->bytes = copy;
    }
    return true;
}

static bool make_forest(Arena *arena, Sentence *sentence, Forest *forest, Diag *diag) {
    if (sentence->has_dependencies && !constituents_of_dependencies(arena, sentence, diag))
        return false;
    return constituents_tree(arena, sentence, forest, diag) &&
           (make_tokens(arena, forest) || diag_out_of_memory(diag));
}

TreeStatus treebank_next_forest(Treebank *treebank, Arena *arena, Forest *forest,
                                TreeOrigin *origin, Diag *diag) {
    *forest = (Forest){0};
    *origin = (TreeOrigin){0};
    start(treebank);
    bool read;
    if (treebank->survey.layout.notation == TREES_FORESTS) {
        read = egret_next(&treebank->window, arena, forest, origin, diag);
    } else {
        Sentence sentence = {0};
        read = read_sentence(treebank, arena, &sentence, origin, diag) &&
               (!sentence.words.count || make_forest(arena, &sentence, forest, diag));
    }
    return status_of(treebank, read, origin, diag);
}

bool treebank_next_line(Treebank *treebank, Text *line, Diag *diag) {
    treebank->has_started = true;
    if (!window_line(&treebank->window, 0, line, diag))
        return false;
    window_drop(&treebank->window, line->length);
    return true;
}

double treebank_progress(const Treebank *treebank) {
    return window_progress(&treebank->window);
}

void treebank_close(Treebank *treebank) {
    if (treebank)
        window_free(&treebank->window);
    free(treebank);
}
