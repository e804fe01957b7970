#include "cnf/cycles.h"

#include <math.h>

#include "grammar/rtg_components.h"

enum { MOST_NAMED = 8 };

/* States that lead to each other. */
typedef struct Component {
    const Rtg *rtg;
    const bool *has;   /* for each state */
    size_t rule_count; /* of the rules that stay within it */
    const RtgRule *heaviest;
    bool has_negative;
} Component;

/* A child of the rule within the component, or NO_STATE. */
static State child_within(const Component *component, const RtgRule *rule) {
    for (uint32_t j = 0; j < rule->symbol->arity; j++)
        if (component->has[rule->children[j]])
            return rule->children[j];
    return NO_STATE;
}

/* Of the state's rules that stay within the component. NULL if there is none. */
static const RtgRule *heaviest_rule(const Component *component, State state) {
    const RtgRule *heaviest = NULL;
    FOR_EACH_RULE (rule, component->rtg, state)
        if (child_within(component, rule) != NO_STATE &&
            (!heaviest || fabs(rule->weight) > fabs(heaviest->weight)))
            heaviest = rule;
    return heaviest;
}

static void survey(Component *component, State state) {
    FOR_EACH_RULE (rule, component->rtg, state) {
        component->has_negative |= rule->weight < 0;
        component->rule_count += child_within(component, rule) != NO_STATE;
    }
    const RtgRule *rule = heaviest_rule(component, state);
    if (rule && (!component->heaviest || fabs(rule->weight) > fabs(component->heaviest->weight)))
        component->heaviest = rule;
}

static bool find_component(Arena *arena, const Rtg *rtg, State state, Component *component) {
    IndexVector states, ends;
    bool *has = ARENA_ZEROED(arena, bool, rtg->state_count);
    if (!has || !rtg_components(arena, rtg, &states, &ends))
        return false;
    uint32_t place = 0, first = 0, index = 0;
    while (states.items[place] != state)
        place++;
    while (ends.items[index] <= place)
        first = ends.items[index++];
    for (uint32_t i = first; i < ends.items[index]; i++)
        has[states.items[i]] = true;
    *component = (Component){.rtg = rtg, .has = has};
    for (State member = 0; member < rtg->state_count; member++)
        if (has[member])
            survey(component, member);
    return true;
}

static State next_state(const Component *component, State state) {
    return child_within(component, heaviest_rule(component, state));
}

/* Following the heaviest rules ends in a cycle. This is its state with the lowest number, which is
 * one of the user's. NO_STATE when memory runs out. */
static State find_cycle(Arena *arena, const Component *component) {
    bool *seen = ARENA_ZEROED(arena, bool, component->rtg->state_count);
    if (!seen)
        return NO_STATE;
    State entry = component->heaviest->state;
    for (; !seen[entry]; entry = next_state(component, entry))
        seen[entry] = true;
    State lowest = entry;
    for (State state = next_state(component, entry); state != entry;
         state = next_state(component, state))
        if (state < lowest)
            lowest = state;
    return lowest;
}

static Text short_name(const Names *names, State state) {
    Text name = names_spell(names, state);
    return (Text){name.bytes, (size_t)text_message_length(name)};
}

/* "A -> B -> A", without the nonterminals that earlier stages have made. `*length` gets the number
 * of the cycle's rules. `bytes` is NULL when memory runs out. */
static Text spell_cycle(const Pass *pass, const Component *component, State first, size_t *length) {
    const Names *names = &pass->conversion->names;
    Text parts[2 * (MOST_NAMED + 1) + 1];
    size_t count = 0, named = 0;
    State state = first;
    *length = 0;
    do {
        if ((state == first || state < names->own_count) && ++named <= MOST_NAMED + 1) {
            parts[count++] = named <= MOST_NAMED ? short_name(names, state) : TEXT("...");
            parts[count++] = TEXT(" -> ");
        }
        state = next_state(component, state);
        ++*length;
    } while (state != first);
    parts[count++] = short_name(names, first);
    return arena_join(pass->scratch, parts, count);
}

static void fail_with(const Pass *pass, const Component *component, Text cycle, bool is_alone) {
    const char *others = is_alone ? "" : " and the cycles that meet it";
    int length = (int)cycle.length;
    if (component->has_negative)
        diag_fail(pass->diag, DIAG_INPUT,
                  "a negative weight cannot be summed over the cycle %.*s%s; --keep language "
                  "leaves the weights out",
                  length, cycle.bytes, others);
    else if (pass->conversion->options->keep == KEEP_COUNTS)
        diag_fail(pass->diag, DIAG_INPUT,
                  "some string has infinitely many derivations, because the cycle %.*s adds no "
                  "word; --keep language does not count them",
                  length, cycle.bytes);
    else
        diag_fail(pass->diag, DIAG_INPUT,
                  "the sum of the weights diverges over the cycle %.*s%s, which %s no word; "
                  "--keep language leaves the weights out",
                  length, cycle.bytes, others, is_alone ? "adds" : "add");
}

bool cycle_fail(const Pass *pass, const Rtg *rtg, State state) {
    const Production *productions = pass->before->productions;
    Component component;
    if (!find_component(pass->scratch, rtg, state, &component))
        return diag_out_of_memory(pass->diag);
    if (!component.heaviest)
        return pass_fail_overflow(pass, &productions[rtg->rules[rtg->first[state]].tag]);
    State first = find_cycle(pass->scratch, &component);
    if (first == NO_STATE)
        return diag_out_of_memory(pass->diag);
    size_t length;
    Text cycle = spell_cycle(pass, &component, first, &length);
    if (!cycle.bytes)
        return diag_out_of_memory(pass->diag);
    fail_with(pass, &component, cycle, length == component.rule_count);
    return pass_place_failure(pass, &productions[heaviest_rule(&component, first)->tag]);
}
