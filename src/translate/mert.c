#include "translate/mert.h"

#include <math.h>
#include <stdlib.h>

#include "base/threads.h"

#define LEAST_GAIN 1e-3

/* Along a direction, a candidate's score is a line. Its slope does not depend on the point, so the
 * lines are sorted once. */
typedef struct Line {
    double slope;
    uint32_t candidate; /* among those of all sentences */
} Line;

/* From `at` on, the best candidate of some sentence is another. */
typedef struct Turn {
    double at;
    uint32_t before, after;
} Turn;

typedef struct Climber {
    const Tuning *tuning;
    size_t total, *firsts;
    const Candidate **candidates;
    Line *lines; /* for each direction */
} Climber;

typedef struct Climb {
    const Climber *climber;
    double *scores;
    Turn *turns;
    const Line **hull;
} Climb;

static double dot(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t n = 0; n < count; n++)
        sum += a[n] * b[n];
    return sum;
}

static int compare_lines(const void *first, const void *second) {
    const Line *a = first, *b = second;
    return a->slope < b->slope || (a->slope == b->slope && a->candidate < b->candidate) ? -1 : 1;
}

static int compare_turns(const void *first, const void *second) {
    const Turn *a = first, *b = second;
    return a->at < b->at || (a->at == b->at && a->after < b->after) ? -1 : 1;
}

static bool sort_lines(void *context, size_t thread, size_t direction, Diag *diag) {
    const Climber *self = context;
    const Tuning *tuning = self->tuning;
    Line *lines = self->lines + direction * self->total;
    (void)thread;
    for (uint32_t c = 0; c < self->total; c++)
        lines[c] = (Line){dot(self->candidates[c]->features,
                              tuning->directions + direction * tuning->feature_count,
                              tuning->feature_count),
                          c};
    for (size_t s = 0; s < tuning->sentence_count; s++)
        qsort(lines + self->firsts[s], self->firsts[s + 1] - self->firsts[s], sizeof *lines,
              compare_lines);
    return !diag_interrupted(diag);
}

/* Writes the turns of a sentence's upper envelope from `turns[1]` on, and returns its lines'
 * number. */
static size_t envelope(const Climb *self, const Line *line, const Line *end, Turn *turns) {
    const double least_slope = 1e-9; /* any less is rounding */
    size_t height = 0;
    for (; line != end; line++) {
        double at = -HUGE_VAL;
        for (; height; height--) {
            const Line *top = self->hull[height - 1];
            double rise = line->slope - top->slope,
                   lead = self->scores[top->candidate] - self->scores[line->candidate];
            at = rise > least_slope ? lead / rise : lead < 0 ? -HUGE_VAL : HUGE_VAL;
            if (at > turns[height - 1].at)
                break;
            at = -HUGE_VAL;
        }
        if (at < HUGE_VAL) {
            turns[height] = (Turn){at, height ? turns[height - 1].after : 0, line->candidate};
            self->hull[height++] = line;
        }
    }
    return height;
}

/* The best BLEU along the direction, and the step to the middle of its interval. */
static double search_line(const Climb *self, const Line *lines, double *step) {
    const Climber *climber = self->climber;
    BleuCounts sum = {0};
    size_t count = 0;
    for (size_t s = 0; s < climber->tuning->sentence_count; s++) {
        Turn *turns = self->turns + count;
        size_t height =
            envelope(self, lines + climber->firsts[s], lines + climber->firsts[s + 1], turns);
        bleu_add(&sum, &climber->candidates[turns->after]->counts, 1);
        *turns = turns[height - 1];
        count += height - 1;
    }
    qsort(self->turns, count, sizeof *self->turns, compare_turns);
    const double margin = 0.1, least_width = 1e-7;
    double best = bleu_score(&sum);
    *step = count ? self->turns[0].at - margin : 0;
    for (size_t t = 0; t < count; t++) {
        const Turn *turn = &self->turns[t];
        bleu_add(&sum, &climber->candidates[turn->before]->counts, -1);
        bleu_add(&sum, &climber->candidates[turn->after]->counts, 1);
        double end = t + 1 < count ? turn[1].at : turn->at + 2 * margin,
               middle = (turn->at + end) / 2;
        double score = end - turn->at > least_width ? bleu_score(&sum) : -1;
        if (score > best || (score == best && fabs(middle) < fabs(*step))) {
            best = score;
            *step = middle;
        }
    }
    return best;
}

/* Scales the point to a sum of 1, which keeps its ranking, and returns its BLEU. */
static double settle(const Climb *self, double *point) {
    const Climber *climber = self->climber;
    const Tuning *tuning = climber->tuning;
    BleuCounts sum = {0};
    double size = 0;
    for (size_t f = 0; f < tuning->feature_count; f++)
        size += fabs(point[f]);
    for (size_t f = 0; size > 0 && f < tuning->feature_count; f++)
        point[f] /= size;
    for (size_t s = 0; s < tuning->sentence_count; s++) {
        size_t best = climber->firsts[s];
        for (size_t c = best; c < climber->firsts[s + 1]; c++) {
            self->scores[c] = dot(climber->candidates[c]->features, point, tuning->feature_count);
            best = self->scores[c] > self->scores[best] ? c : best;
        }
        bleu_add(&sum, &climber->candidates[best]->counts, 1);
    }
    return bleu_score(&sum);
}

static bool climb(void *context, size_t thread, size_t index, Diag *diag) {
    const Climber *climber = context;
    const Tuning *tuning = climber->tuning;
    Arena arena = {0};
    Climb self = {climber, ARENA_ZEROED(&arena, double, climber->total),
                  ARENA_ZEROED(&arena, Turn, climber->total),
                  ARENA_ZEROED(&arena, const Line *, climber->total)};
    double *point = tuning->points + index * tuning->feature_count;
    if (!self.scores || !self.turns || !self.hull) {
        arena_free(&arena);
        return diag_out_of_memory(diag);
    }
    bool done = true;
    double score = settle(&self, point), promised = score;
    (void)thread;
    for (size_t d = 0, idle = 0; done && idle++ < tuning->direction_count;
         d = (d + 1) % tuning->direction_count) {
        double step, reached = search_line(&self, climber->lines + d * climber->total, &step);
        if (reached > promised + LEAST_GAIN) {
            for (size_t f = 0; f < tuning->feature_count; f++)
                point[f] += step * tuning->directions[d * tuning->feature_count + f];
            score = settle(&self, point);
            promised = reached;
            idle = 1;
        }
        done = !diag_interrupted(diag);
    }
    tuning->scores[index] = score;
    arena_free(&arena);
    return done;
}

bool mert_climb(Arena *arena, const Tuning *tuning, Diag *diag) {
    Climber self = {tuning, .firsts = ARENA_ZEROED(arena, size_t, tuning->sentence_count + 1)};
    for (size_t s = 0; self.firsts && s < tuning->sentence_count; s++)
        self.firsts[s + 1] = self.total += tuning->sentences[s].count;
    self.candidates = ARENA_ARRAY(arena, const Candidate *, self.total);
    self.lines = ARENA_ARRAY(arena, Line, self.total * tuning->direction_count);
    if (!self.firsts || !self.candidates || !self.lines)
        return diag_out_of_memory(diag);
    for (size_t s = 0; s < tuning->sentence_count; s++)
        for (size_t c = 0; c < tuning->sentences[s].count; c++)
            self.candidates[self.firsts[s] + c] = &tuning->sentences[s].items[c];
    return threads_spread(tuning->threads, tuning->direction_count, sort_lines, &self, diag) &&
           threads_spread(tuning->threads, tuning->point_count, climb, &self, diag);
}
