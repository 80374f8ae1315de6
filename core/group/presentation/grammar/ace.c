/* The input of ACE, the coset enumerator: commands such as "gr: a,b; rel: a2, b^3, (aB)^4;".
 *
 *     word    = factor { [ "*" | "/" ] factor }
 *     factor  = element [ [ "^" ] integer | "^" element ]
 *     element = ( generator | "(" word { "," word } ")" | "[" word { "," word } "]" ) [ "'" ]
 *
 * Generators are letters, or else signed numbers. With letters, ^ may be left out before an
 * integer, and - is -1. Space and line breaks mean nothing. That differs enough from other words to
 * have a grammar of its own. */
#include "core/group/presentation/grammar/paste.h"

typedef enum {
    GENERATORS,
    RELATORS,
    MORE_RELATORS,
    SUBGROUP,
    RUN,
    STOP,
    OTHER, /* it does not bear on the group */
    UNKNOWN
} command_kind;

/* A keyword may be cut short anywhere after its capitals. The commands that delete relators or read
 * another file are left unknown. */
static const char *const keywords[] = {
    [GENERATORS] = "GRoup generators",
    [RELATORS] = "RELators,GROUP RELATORS",
    [MORE_RELATORS] = "ADD RELators,RL",
    [SUBGROUP] = "GENerators,SUBGROUP GENerators,ADD GENerators,SG",
    [RUN] = "BEGin,END,START,AEP,REP,CHECK,REDO,CONtinue",
    [STOP] = "BYE,EXIT,Quit",
    [OTHER] = "AO,ALTER Output,ASis,CC,COSET COINCidence,Cfactor,CT factor,COMpaction,CYcles,"
              "DED MOde,DMODe,DED SIze,DSIZe,DEFault,DEL GENerators,DS,Dump,EASY,ECHO,ENUMeration,"
              "GROUP NAME,FELsch,Ffactor,FIll factor,HARD,Help,HLT,HOle limit,LOOKahead,LOOP limit,"
              "MAX cosets,MESSages,MONitor,MENDelsohn,MOde,NC,NORMAL closure,"
              "NO relators in subgroup,OO,ORDER option,OPTions,PARameters,PATH compression,PD MOde,"
              "PMODe,PD SIze,PSIZe,PRINT DETails,SR,PRint table,PURE Ct,PURE Rt,RC,"
              "RANDOM COINCidences,RECover,CONTIGuous,RESTART,Rfactor,RT factor,ROW filling,SC,"
              "STABILising cosets,SIMS,STandard table,STATistics,STATS,STYLE,SUBGroup name,SYStem,"
              "TEXT,TIme limit,TW,TRACE word,WOrkspace",
};

static bool abbreviates(stretch key, const char *keyword)
{
    for (const char *at = key.at; at < key.end; keyword++) {
        if (small_letter(is_space(*at) ? ' ' : *at) != small_letter(*keyword))
            return false;
        at = is_space(*at) ? spaces_end(at, key.end) : at + 1;
    }
    return !is_capital(keyword[*keyword == ' ']);
}

/* Passes a keyword and its colon. */
static command_kind take_command(parser *r)
{
    stretch key = {r->at, r->at};
    for (; r->at < r->end && (is_letter(*r->at) || is_among(*r->at, " \t")); r->at++)
        key.end = is_letter(*r->at) ? r->at + 1 : key.end;
    if (r->at < r->end && !is_among(*r->at, ":;\n\r"))
        return UNKNOWN;
    r->at += r->at < r->end && *r->at == ':';
    for (command_kind kind = GENERATORS; kind < UNKNOWN; kind++)
        for (const char *at = keywords[kind]; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL)
            if (abbreviates(key, at))
                return kind;
    return UNKNOWN;
}

static const char *command_end(const parser *r, const char *marks)
{
    const char *at = r->at;
    while (at < r->end && !is_among(*at, marks))
        at++;
    return at;
}

bool ace_is_in(const char *text, size_t size)
{
    for (parser r = {.at = text, .end = text + size}; parser_peek(&r) != PARSER_END;) {
        const char *end = command_end(&r, ";\n\r");
        if (small_letter(*r.at) == 'g' && take_command(&r) == GENERATORS && r.at[-1] == ':' &&
            (is_letter(parser_peek(&r)) || is_digit(parser_peek(&r))))
            return true;
        r.at = end + (end < r.end);
    }
    return false;
}

static bool read_word(parser *r);

static bool read_generator(parser *r)
{
    letter x = 0;
    if (!r->alphabet.names.table.count)
        return is_among(parser_peek(r), "+-0123456789") ? integer_read(r) : refuse_unexpected(r);
    if (!is_letter(parser_peek(r)))
        return refuse_unexpected(r);
    if (!alphabet_match(&x, &r->alphabet, r->at, r->end))
        return parser_refuse(r, r->at, "%c is not among the group's generators", *r->at);
    r->at++;
    return tape_push(&r->tape, x) || parser_tape_failed(r, r->at - 1);
}

static bool read_element(parser *r)
{
    size_t start = r->tape.size;
    bool is_bracket = is_among(parser_peek(r), "([");
    const char *opener = r->at;
    if (is_bracket ? !parser_open(r) || !read_word(r) : !read_generator(r))
        return false;
    while (is_bracket && parser_take(r, ',')) {
        size_t middle = r->tape.size;
        if (!read_word(r))
            return false;
        if (!tape_commutator(&r->tape, start, middle))
            return parser_tape_failed(r, opener);
    }
    if (is_bracket && !parser_close(r, opener))
        return false;
    if (parser_take(r, '\''))
        tape_invert(&r->tape, start);
    return true;
}

static bool read_factor(parser *r)
{
    size_t start = r->tape.size;
    if (!read_element(r))
        return false;
    size_t middle = r->tape.size;
    bool has_letters = r->alphabet.names.table.count;
    bool is_raised = parser_take(r, '^');
    int c = parser_peek(r);
    const char *at = r->at;
    if (!is_among(c, "+-0123456789") || !(is_raised || has_letters))
        return !is_raised || (read_element(r) && (tape_conjugate(&r->tape, start, middle) ||
                                                  parser_tape_failed(r, at)));
    r->at += !is_digit(c);
    int64_t exponent = is_digit(parser_peek(r)) ? number_read(r) : 1;
    return tape_power(&r->tape, start, c == '-' ? -exponent : exponent) ||
           parser_tape_failed(r, at);
}

static bool read_word(parser *r)
{
    for (int sign = '*';; r->at += is_among(sign, "*/")) {
        size_t start = r->tape.size;
        if (!read_factor(r))
            return false;
        if (sign == '/')
            tape_invert(&r->tape, start);
        sign = parser_peek(r);
        if (!is_letter(sign) && !is_among(sign, "*/([+-0123456789"))
            return true;
    }
}

/* u = v = w gives uv⁻¹ and vw⁻¹. */
static bool read_relators(parser *r)
{
    for (bool more = !is_among(parser_peek(r), ";") && r->at < r->end; more;) {
        if (!read_word(r))
            return false;
        size_t middle = r->tape.size;
        const char *right = parser_take(r, '=') ? r->at : NULL;
        if (right && !read_word(r))
            return false;
        tape_invert(&r->tape, middle);
        if (!tape_end_word(&r->tape))
            return parser_tape_failed(r, r->at - 1);
        bool goes_on = right && parser_peek(r) == '=';
        r->at = goes_on ? right : r->at;
        more = goes_on || parser_take(r, ',');
    }
    paste_of(r)->has_relators = true;
    return parser_peek(r) == PARSER_END || *r->at == ';' || refuse_unexpected(r);
}

static bool read_generators(parser *r)
{
    paste *p = paste_of(r);
    const char *end = command_end(r, ";\n\r");
    parser_peek(r);
    const char *start = r->at;
    int64_t count = number_read(r);
    for (bool is_counted = r->at > start; r->at < end; r->at++) {
        if (is_among(*r->at, ", \t"))
            continue;
        if (is_counted || !is_letter(*r->at) || is_capital(*r->at) || count == LETTER_ALPHABET)
            return parser_refuse(r, r->at, "ACE's generators are small letters, or a number");
        buffer_printf(&p->names, "%s%c", count++ ? "," : "", *r->at);
    }
    return generators_declare_count(r, count, start) && generators_settle(r);
}

static bool read_command(parser *r, command_kind kind, const char *start, bool has_run)
{
    paste *p = paste_of(r);
    bool asks =
        kind == GENERATORS && paste_ends_at(&(parser){.end = command_end(r, ";\n\r")}, r->at);
    if (kind == UNKNOWN)
        return parser_refuse(r, start, "%s is not among the commands of ACE that are read here",
                             excerpt_of(start, line_end(start, r->end)).text);
    if (kind > MORE_RELATORS || asks) {
        const char *end = command_end(r, kind == SUBGROUP ? ";:" : ";\n\r");
        if (end < r->end && *end == ':')
            return parser_refuse(r, start, "the subgroup's generators must end with ;");
        p->saw.subgroup |= kind == SUBGROUP && spaces_end(r->at, end) < end;
        r->at = end;
        return true;
    }
    if (kind == GENERATORS ? p->settled : p->has_relators && (kind == RELATORS || has_run))
        return parser_refuse(r, start, "this begins a second group; give one");
    if (kind == GENERATORS)
        return read_generators(r);
    return p->settled ? read_relators(r)
                      : parser_refuse(r, start, "the generators must come first, as in gr: a,b;");
}

bool ace_read(parser *r)
{
    /* Lines of ACE's output, around a presentation that it prints. */
    static const char *const printed[] = {
        "ACE @.", "===", "Host information", "name =", "INDEX =", "SG: a=", NULL};
    bool has_run = false;
    while (parser_peek(r) != PARSER_END) {
        const char *start = r->at;
        if (parser_take(r, ';'))
            continue;
        if (*start == '%' || paste_take_any(r, printed)) {
            r->at = line_end(r->at, r->end);
            continue;
        }
        command_kind kind = take_command(r);
        if (kind == STOP)
            break;
        if (!read_command(r, kind, start, has_run))
            return false;
        has_run |= kind == RUN && paste_of(r)->has_relators;
    }
    return paste_of(r)->has_relators ||
           parser_refuse(r, paste_of(r)->declaration,
                         "these generators come with no relators; for a free group, add rel: ;");
}
