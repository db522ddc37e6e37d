#include "input/table/cells/package.h"

#include "base/optional.h"

#include <string.h>

static const char *local_name(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (!strcmp(local_name(*attributes), name))
            return attributes[1];
    return "";
}

#if defined(ICS_HAVE_ZIP) && defined(ICS_HAVE_EXPAT)
#include <expat.h>
#include <zip.h>

enum { MOST_DEPTH = 64, CHUNK_BYTES = 1 << 18, LONGEST_TAG = 4 << 20 };

typedef struct {
    package *package;
    const xml_listener *listener;
    void *context;
    XML_Parser parser;
    int depth;
    size_t pending; /* bytes since the parser last reported anything */
} parsing;

static void stop_at_fault(parsing *self)
{
    self->pending = 0;
    if (self->package->fault)
        XML_StopParser(self->parser, XML_FALSE);
}

static void on_open(void *data, const char *name, const char **attributes)
{
    parsing *self = data;
    if (++self->depth > MOST_DEPTH)
        self->package->fault = "its XML is nested too deeply";
    if (!self->package->fault)
        self->listener->open(self->context, local_name(name), attributes);
    stop_at_fault(self);
}

static void on_close(void *data, const char *name)
{
    parsing *self = data;
    self->depth--;
    if (self->listener->close && !self->package->fault)
        self->listener->close(self->context, local_name(name));
    stop_at_fault(self);
}

static void on_text(void *data, const char *text, int length)
{
    parsing *self = data;
    if (self->listener->text && !self->package->fault)
        self->listener->text(self->context, text, (size_t)length);
    stop_at_fault(self);
}

/* No workbook has one, and its entities could grow without bound. */
static void on_doctype(void *data, const char *name, const char *system, const char *public, int internal)
{
    (void)name, (void)system, (void)public, (void)internal;
    ((parsing *)data)->package->fault = "its XML has a DOCTYPE";
    stop_at_fault(data);
}

static void discard(void *archive)
{
    zip_discard(archive);
}

ics_code package_open(pool *memory, const input_file *file, package *opened, ics_error *error)
{
    zip_source_t *source = must(zip_source_buffer_create(file->bytes, file->size, 0, NULL));
    *opened = (package){file, error, zip_open_from_source(source, ZIP_RDONLY, NULL), 0, NULL};
    if (opened->archive) {
        pool_own(memory, opened->archive, discard);
        return ICS_OK;
    }
    zip_source_free(source);
    return ics_bad_input(error,
                         "%s is a damaged workbook or zip archive: save it again, or save the sheet as CSV",
                         file->shown);
}

bool package_has(const package *self, const char *part)
{
    return zip_name_locate(self->archive, part, ZIP_FL_NOCASE) >= 0;
}

/* The bytes are counted as they come, since the sizes that an archive states may be false. */
static void feed(parsing *self, zip_file_t *stream)
{
    package *from = self->package;
    for (zip_int64_t size = 1; size && !from->fault;) {
        size = zip_fread(stream, must(XML_GetBuffer(self->parser, CHUNK_BYTES)), CHUNK_BYTES);
        if (size < 0)
            from->fault = "it is damaged";
        else if ((from->unpacked += (size_t)size) > PACKAGE_MOST_BYTES)
            from->fault = "it unpacks to more than the limit of 256 MiB";
        else if ((self->pending += (size_t)size) > LONGEST_TAG ||
                 (XML_ParseBuffer(self->parser, (int)size, !size) != XML_STATUS_OK && !from->fault))
            from->fault = "its XML is damaged";
    }
}

ics_code package_parse(package *self, const char *part, const xml_listener *listener, void *context)
{
    zip_file_t *stream = zip_fopen(self->archive, part, ZIP_FL_NOCASE);
    if (stream) {
        parsing state = {self, listener, context, must(XML_ParserCreate(NULL)), 0, 0};
        XML_SetUserData(state.parser, &state);
        XML_SetElementHandler(state.parser, on_open, on_close);
        XML_SetCharacterDataHandler(state.parser, on_text);
        XML_SetStartDoctypeDeclHandler(state.parser, on_doctype);
        feed(&state, stream);
        XML_ParserFree(state.parser);
        zip_fclose(stream);
    } else {
        self->fault = "a part is missing or has a password";
    }
    return self->fault
               ? ics_bad_input(self->error, "%s cannot be read, because %s (%.80s): save the sheet as CSV",
                               self->file->shown, self->fault, part)
               : ICS_OK;
}
#else
static ics_code refuse(const input_file *file, ics_error *error)
{
#ifdef ICS_HAVE_ZIP
    const ics_code code = ics_missing_library(error, "a workbook", "expat", "libexpat1-dev");
#else
    const ics_code code = ics_missing_library(error, "a workbook", "libzip", "libzip-dev and libexpat1-dev");
#endif
    ics_error_prefix(error, "%s: ", file->shown);
    return code;
}

ics_code package_open(pool *memory, const input_file *file, package *opened, ics_error *error)
{
    (void)memory;
    *opened = (package){.file = file, .error = error};
    return refuse(file, error);
}

bool package_has(const package *self, const char *part)
{
    (void)self, (void)part;
    return false;
}

ics_code package_parse(package *self, const char *part, const xml_listener *listener, void *context)
{
    (void)part, (void)listener, (void)context;
    return refuse(self->file, self->error);
}
#endif
