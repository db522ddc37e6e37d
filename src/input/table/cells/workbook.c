#include "input/table/cells/workbook.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "input/table/cells/package.h"
#include "input/text/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_SHEETS = 256,
    MOST_ROWS = 1 << 20,
    MOST_STRINGS = 1 << 21,
    MOST_STYLES = 1 << 16,
    CELL_BYTES = 1024
};

typedef struct {
    const char *title, *id, *part;
    bool hidden;
} listed_sheet;

typedef struct {
    pool *memory;
    package package;
    listed_sheet *listed;
    int listed_count;
    const char *strings_part, **strings;
    size_t string_count;

    /* Whether each number format, and each style of cell, shows per cent. */
    const char *styles_part;
    bool *percent_formats, *percent_styles, in_formats, in_styles;
    size_t style_count;

    /* The cell or shared string in hand. */
    char cell[CELL_BYTES];
    size_t length;
    bool collecting, phonetic, shared, numeric, formula, percent;

    FILE *out;
    size_t written;   /* for all the sheets */
    long row, column; /* that the text has reached */
    long next_column;
    bool row_started;
} workbook;

static void list_sheet(void *context, const char *name, const char **attributes)
{
    workbook *self = context;
    if (strcmp(name, "sheet") != 0)
        return;
    if (self->listed_count == MOST_SHEETS)
        self->package.fault = "it has more than the limit of 256 sheets";
    *POOL_APPEND(self->memory, self->listed, self->listed_count) =
        (listed_sheet){pool_format(self->memory, "%.128s", xml_attribute(attributes, "name")),
                       pool_format(self->memory, "%.128s", xml_attribute(attributes, "id")), NULL,
                       strcasestr(xml_attribute(attributes, "state"), "hidden")};
}

static const char *target_of(workbook *self, const char **attributes)
{
    const char *target = xml_attribute(attributes, "Target");
    return pool_format(self->memory, "%s%.256s", *target == '/' ? "" : "xl/", target + (*target == '/'));
}

static void find_part(void *context, const char *name, const char **attributes)
{
    workbook *self = context;
    const char *type = strrchr(xml_attribute(attributes, "Type"), '/'), *id = xml_attribute(attributes, "Id");
    if (strcmp(name, "Relationship") != 0 || !type)
        return;
    if (!strcmp(type, "/sharedStrings") && !self->strings_part)
        self->strings_part = target_of(self, attributes);
    if (!strcmp(type, "/styles") && !self->styles_part)
        self->styles_part = target_of(self, attributes);
    for (int i = 0; i < self->listed_count && !strcmp(type, "/worksheet"); i++)
        if (!self->listed[i].part && !strcmp(self->listed[i].id, id))
            self->listed[i].part = target_of(self, attributes);
}

/* A sign that is quoted or escaped is only shown, and does not scale the number. */
static bool shows_percent(const char *format)
{
    for (bool quoted = false; *format && (quoted || *format != ';'); format++) {
        if (*format == '%' && !quoted)
            return true;
        quoted ^= *format == '"';
        format += !quoted && strchr("\\_*", *format) && format[1];
    }
    return false;
}

static void open_style(void *context, const char *name, const char **attributes)
{
    workbook *self = context;
    const size_t format = strtoul(xml_attribute(attributes, "numFmtId"), NULL, 10);
    self->in_formats |= !strcmp(name, "numFmts");
    self->in_styles |= !strcmp(name, "cellXfs");
    if (self->in_formats && !strcmp(name, "numFmt") && format < MOST_STYLES)
        self->percent_formats[format] = shows_percent(xml_attribute(attributes, "formatCode"));
    if (self->in_styles && !strcmp(name, "xf") && self->style_count < MOST_STYLES)
        self->percent_styles[self->style_count++] = format < MOST_STYLES && self->percent_formats[format];
}

static void close_style(void *context, const char *name)
{
    workbook *self = context;
    self->in_formats &= strcmp(name, "numFmts") != 0;
    self->in_styles &= strcmp(name, "cellXfs") != 0;
}

static ics_code read_styles(workbook *self)
{
    if (!self->styles_part || !package_has(&self->package, self->styles_part))
        return ICS_OK;
    self->percent_formats = POOL_NEW(self->memory, bool, MOST_STYLES);
    self->percent_styles = POOL_NEW(self->memory, bool, MOST_STYLES);
    self->percent_formats[9] = self->percent_formats[10] = true; /* built in */
    return package_parse(&self->package, self->styles_part, &(xml_listener){open_style, close_style, NULL},
                         self);
}

static void collect(void *context, const char *text, size_t length)
{
    workbook *self = context;
    if (!self->collecting || self->phonetic)
        return;
    length = ics_min_size(length, CELL_BYTES - 2 - self->length);
    memcpy(self->cell + self->length, text, length);
    self->cell[self->length += length] = '\0';
}

static void put(workbook *self, char character, long times)
{
    if ((self->written += (size_t)times) > ICS_MAX_DATA_BYTES)
        self->package.fault = "its cells come to more than the limit of 128 MiB";
    for (; times > 0 && !self->package.fault; times--)
        fputc_unlocked(character, self->out);
}

/* In quotes, and with blanks for line breaks, so that it stays one cell of one line. */
static void put_cell(workbook *self, const char *text)
{
    if (!*text)
        return;
    put(self, '\t', self->next_column - 1 - self->column);
    self->column = self->next_column - 1;
    put(self, '"', 1);
    for (; *text; text++) {
        const bool escaped_break = text_starts_with(text, "_x000D_") || text_starts_with(text, "_x000A_");
        put(self, (char)(escaped_break || iscntrl((unsigned char)*text) ? ' ' : *text), *text == '"' ? 2 : 1);
        text += escaped_break ? 6 : 0;
    }
    put(self, '"', 1);
}

static void start_row(workbook *self, const char *number)
{
    const long row = *number ? strtol(number, NULL, 10) : self->row + self->row_started;
    if (row < self->row + self->row_started || row > MOST_ROWS) {
        self->package.fault = "its rows are out of order";
        return;
    }
    put(self, '\n', row - self->row);
    self->row = row;
    self->row_started = true;
    self->column = self->next_column = 0;
}

/* Empty cells are left out of the file, so each says where it is, as in "AB12". */
static void start_cell(workbook *self, const char **attributes)
{
    const char *type = xml_attribute(attributes, "t");
    long column = 0;
    for (const char *at = xml_attribute(attributes, "r"); isupper((unsigned char)*at) && column < MOST_ROWS;
         at++)
        column = 26 * column + (*at - 'A' + 1);
    if (column && column <= self->next_column)
        self->package.fault = "its cells are out of order";
    self->next_column = column ? column : self->next_column + 1;
    self->shared = !strcmp(type, "s");
    self->numeric = !*type || !strcmp(type, "n");
    self->formula = false;
    const size_t style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
    self->percent = self->numeric && style < self->style_count && self->percent_styles[style];
}

static void end_cell(workbook *self)
{
    const size_t index = strtoul(self->cell, NULL, 10);
    /* 82 % is saved as 0.82, and is passed on as it is shown. */
    const bool percent = self->percent && self->length;
    if (percent)
        self->length = (size_t)snprintf(self->cell, CELL_BYTES, "%.15g", 100 * strtod(self->cell, NULL));
    const char *point = strchr(self->cell, '.');
    /* A fourth decimal shows that the point in 1.125 is not a thousands mark. */
    if (self->numeric && point && strlen(point) == 4 && !strpbrk(point, "eE"))
        memcpy(self->cell + self->length, "0", 2);
    if (percent)
        memcpy(self->cell + strlen(self->cell), "%", 2);
    if (self->shared && self->length && index >= self->string_count)
        self->package.fault = "a cell's text is missing";
    else if (self->shared && self->length)
        put_cell(self, self->strings[index]);
    else
        put_cell(self, self->formula && self->numeric && !self->length ? "a formula with no saved value"
                                                                       : self->cell);
}

static void open_element(void *context, const char *name, const char **attributes)
{
    workbook *self = context;
    self->collecting = !strcmp(name, "t") || !strcmp(name, "v");
    self->phonetic |= !strcmp(name, "rPh");
    self->formula |= !strcmp(name, "f");
    if (!strcmp(name, "c") || !strcmp(name, "si"))
        self->cell[self->length = 0] = '\0';
    /* A raised 6 after a 10 is a power. */
    if (!strcmp(name, "vertAlign") && !strcmp(xml_attribute(attributes, "val"), "superscript") &&
        self->length && self->length < CELL_BYTES - 2 && self->cell[self->length - 1] != '^')
        memcpy(self->cell + self->length++, "^", 2);
    if (self->out && !strcmp(name, "row"))
        start_row(self, xml_attribute(attributes, "r"));
    else if (self->out && !strcmp(name, "c"))
        start_cell(self, attributes);
}

static void close_element(void *context, const char *name)
{
    workbook *self = context;
    self->collecting = false;
    self->phonetic &= strcmp(name, "rPh") != 0;
    if (self->out && !strcmp(name, "c") && self->next_column > self->column)
        end_cell(self);
    else if (!self->out && !strcmp(name, "si") && self->string_count == MOST_STRINGS)
        self->package.fault = "it has more than the limit of 2,097,152 different texts";
    else if (!self->out && !strcmp(name, "si"))
        *POOL_APPEND(self->memory, self->strings, self->string_count) =
            pool_format(self->memory, "%s", self->cell);
}

static const xml_listener cell_listener = {open_element, close_element, collect};

static ics_code read_sheet(workbook *self, const listed_sheet *listed, sheet *read)
{
    char *text;
    size_t size;
    self->out = must(open_memstream(&text, &size));
    self->row = 1;
    self->row_started = false;
    self->column = self->next_column = 0;
    const ics_code code = package_parse(&self->package, listed->part, &cell_listener, self);
    fclose(self->out);
    pool_own(self->memory, text, free);
    ICS_TRY(code);
    text_normalise(text, size);
    *read = (sheet){pool_format(self->memory, "%s[%s]", self->package.file->shown, listed->title),
                    listed->title, text, "\t", NULL};
    return ICS_OK;
}

static ics_code read_contents(workbook *self)
{
    package *parts = &self->package;
    if (!package_has(parts, "xl/workbook.xml"))
        return ics_bad_input(parts->error, "%s is %s: save it as .xlsx, or save the sheet as CSV",
                             parts->file->shown,
                             package_has(parts, "xl/workbook.bin") ? "a binary workbook (.xlsb)"
                             : package_has(parts, "content.xml")   ? "an OpenDocument file (.ods)"
                                                                   : "a zip archive, and not a workbook");
    ICS_TRY(package_parse(parts, "xl/workbook.xml", &(xml_listener){.open = list_sheet}, self));
    ICS_TRY(package_parse(parts, "xl/_rels/workbook.xml.rels", &(xml_listener){.open = find_part}, self));
    ICS_TRY(read_styles(self));
    return self->strings_part ? package_parse(parts, self->strings_part, &cell_listener, self) : ICS_OK;
}

ics_code workbook_read(pool *memory, const input_file *file, sheet_choice choice, sheet **sheets, int *count,
                       ics_error *error)
{
    workbook self = {.memory = memory};
    ICS_TRY(package_open(memory, file, &self.package, error));
    ICS_TRY(read_contents(&self));
    *sheets = POOL_NEW(memory, sheet, self.listed_count + 1);
    *count = 0;
    const char *titles = "";
    for (int i = 0; i < self.listed_count; i++) {
        const listed_sheet *listed = &self.listed[i];
        if (!listed->part) /* a chart */
            continue;
        titles =
            i < 20 ? pool_format(memory, "%s%s`%s`", titles, *titles ? ", " : "", listed->title) : titles;
        if (choice.title    ? !strcasecmp(choice.title, listed->title)
            : choice.number ? choice.number == i + 1
                            : !listed->hidden)
            ICS_TRY(read_sheet(&self, listed, &(*sheets)[(*count)++]));
    }
    return *count ? ICS_OK
                  : ics_bad_input(error, "%s has no such sheet as `sheet` asks for: it has %s", file->shown,
                                  *titles ? titles : "none");
}
