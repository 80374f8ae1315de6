/* Turning a problem's relators and conditions into rules. */
#include "core/search/forcing/tracing.h"

#include "core/word/cyclic.h"

#include <stdlib.h>

/* A word's root, once it is cyclically reduced. */
typedef struct {
    const letter *word;
    size_t length, exponent;
} power;

static power power_of(const stallings_words *words, size_t i)
{
    size_t ends = word_conjugator(words_at(words, i), words_length(words, i));
    size_t length = words_length(words, i) - 2 * ends;
    if (!length)
        return (power){0};
    const letter *word = words_at(words, i) + ends;
    size_t root = word_root(word, length);
    return (power){word, root, length / root};
}

static size_t count_places(const stallings_words *words)
{
    size_t places = 0;
    for (size_t i = 0; i < words->count; i++)
        places += power_of(words, i).length;
    return places;
}

bool traces_fit(const index_problem *p)
{
    return count_places(p->relators) <= TRACES_MAX_PLACES;
}

const trace_rule *traces_find_rule(const traces *t, const letter *word, size_t length)
{
    for (const trace_rule *r = t->rules; r < t->rules + t->rule_count; r++)
        if ((size_t)r->length == length &&
            !memcmp(t->letter_at + r->first, word, length * sizeof *word))
            return r;
    return NULL;
}

/* The word's rule, which allows anything if it is new; or NULL if there is no room. */
static trace_rule *rule_for(traces *t, const letter *word, size_t length)
{
    const trace_rule *known = length ? traces_find_rule(t, word, length) : NULL;
    if (known)
        return t->rules + (known - t->rules);
    if (!length || length > (size_t)(TRACES_MAX_PLACES - t->places))
        return NULL;
    trace_rule *r = &t->rules[t->rule_count++];
    *r = (trace_rule){t->places, (int32_t)length, .spare = t->max_index * (int32_t)length};
    for (int n = 1; n <= t->max_index; n++)
        r->left[n] = t->max_index / n;
    memcpy(t->letter_at + t->places, word, length * sizeof *word);
    t->places += (int)length;
    return r;
}

static void add_powers(traces *t, const stallings_words *words, bool are_trivial)
{
    for (size_t i = 0; i < words->count; i++) {
        power w = power_of(words, i);
        trace_rule *r = rule_for(t, w.word, w.length);
        for (int n = 1; r && n <= t->max_index; n++)
            r->left[n] = (w.exponent % (size_t)n == 0) == are_trivial ? r->left[n] : 0;
    }
}

static void add_cycle_condition(traces *t, const cycle_condition *c)
{
    trace_rule *r = rule_for(t, c->word, c->length);
    if (!r)
        return;
    uint8_t most[TRACES_COLUMN];
    cycle_condition_bounds(most, c, t->max_index);
    for (int n = 1; n <= t->max_index; n++)
        r->left[n] = most[n] < r->left[n] ? most[n] : r->left[n];
    if (c->moved && c->moved <= t->max_index) {
        r->is_counted = true;
        r->spare = c->moved * r->length;
    }
}

/* A counting sort of the places by letter. */
static void list_steps(traces *t)
{
    for (int place = 0; place < t->places; place++)
        t->first_step[t->letter_at[place] + 2]++;
    for (int x = 0; x < t->letters; x++)
        t->first_step[x + 2] += t->first_step[x + 1];
    for (trace_rule *r = t->rules; r < t->rules + t->rule_count; r++) {
        for (int i = 0; i < r->length; i++)
            t->steps[t->first_step[t->letter_at[r->first + i] + 1]++] = (trace_step){
                (uint32_t)(r->first + i), (uint32_t)(r->first + (i + 1) % r->length), r};
        for (int n = 1; n <= t->max_index; n++)
            r->limit = r->left[n] ? n * r->length : r->limit;
    }
}

bool traces_init(traces *t, const index_problem *p)
{
    *t = (traces){.letters = 2 * p->ambient_rank, .max_index = p->max_index};
    size_t words = p->relators->count + p->cycles.count + p->excluding->count;
    t->rules = calloc(words < TRACES_MAX_PLACES ? words + 1 : TRACES_MAX_PLACES, sizeof *t->rules);
    t->letter_at = malloc(TRACES_MAX_PLACES * sizeof *t->letter_at);
    if (!t->rules || !t->letter_at)
        return false;
    add_powers(t, p->relators, true);
    for (size_t i = 0; i < p->cycles.count; i++)
        add_cycle_condition(t, &p->cycles.at[i]);
    add_powers(t, p->excluding, false);
    while (1 << t->shift < t->places)
        t->shift++;
    size_t vertices = (size_t)t->max_index + 1;
    t->steps = calloc((size_t)t->places + 1, sizeof *t->steps);
    t->first_step = calloc((size_t)t->letters + 2, sizeof *t->first_step);
    t->to = calloc((size_t)t->letters + 1, sizeof *t->to);
    t->ends = calloc(vertices << t->shift, sizeof *t->ends);
    t->trail = calloc(vertices * (size_t)p->ambient_rank, sizeof *t->trail);
    /* Each corner joins the next once, which makes three changes at most. */
    t->log = malloc((3 * vertices * (size_t)t->places + 1) * sizeof *t->log);
    if (!t->steps || !t->first_step || !t->to || !t->ends || !t->trail || !t->log)
        return false;
    list_steps(t);
    return true;
}

void traces_clear(traces *t)
{
    free(t->rules);
    free(t->letter_at);
    free(t->steps);
    free(t->first_step);
    free(t->to);
    free(t->ends);
    free(t->trail);
    free(t->log);
}
