#include "core/group/presentation/table/json_line.h"

#include "core/base/json.h"

bool json_line_ahead(const char *text)
{
    json_reader in = {text, text + strlen(text)};
    if (!json_take(&in, '{') || !json_take(&in, '"') || !(in.at = strchr(in.at, '"')))
        return false;
    in.at++;
    return json_take(&in, ':');
}

static bool take_member(record_file *f, json_reader *in)
{
    text_place place = {f->line};
    size_t start = f->values.size;
    if (!json_take_string(in, &f->values) || !json_take(in, ':'))
        return false;
    if (json_take_word(in, "null"))
        return true;
    record_add_cell(f, start, place);
    start = f->values.size;
    bool taken = json_take_value(in, &f->values);
    record_add_cell(f, start, place);
    return taken;
}

bool json_line_split(record_file *f, stallings_error *error)
{
    buffer_reset(&f->values);
    buffer_reset(&f->cells);
    f->count = 0;
    json_reader in = {f->text.data, f->text.data + strlen(f->text.data)};
    const char *member = NULL;
    bool taken = false;
    for (int mark = '{'; (taken || mark == '{') && json_take(&in, mark); mark = ',') {
        json_peek(&in);
        member = in.at;
        taken = take_member(f, &in);
    }
    if (taken && json_take(&in, '}') && json_ends(&in))
        return record_check_memory(f, error);
    text_place place = {f->line, 1};
    place_advance(&place, f->text.data, taken || !member ? in.at : member);
    return record_refuse(f, place, "this line is not one whole JSON object, as each must be",
                         error);
}
