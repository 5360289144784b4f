#include "tests/support/archive_writer.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>

#include "tests/support/expect.h"

static la_ssize_t append(struct archive *writer, void *out, const void *bytes, size_t size)
{
    (void)writer;
    buffer_append(out, bytes, size);
    return (la_ssize_t)size;
}

static struct archive *open_writer(const char *format, const char *filter, Buffer *out)
{
    struct archive *writer = archive_write_new();
    assert_int_equal(archive_write_set_format_by_name(writer, format), ARCHIVE_OK);
    if (filter) {
        assert_int_equal(archive_write_add_filter_by_name(writer, filter), ARCHIVE_OK);
        archive_write_set_filter_option(writer, NULL, "compression-level", "1");
        archive_write_set_filter_option(writer, NULL, "timestamp", NULL);
    }
    archive_write_set_bytes_in_last_block(writer, 1);
    assert_int_equal(archive_write_open(writer, out, NULL, append, NULL), ARCHIVE_OK);
    return writer;
}

static void write_entry(struct archive *writer, const Entry *entry, Bytes contents)
{
    static const unsigned types[] = {AE_IFREG, AE_IFDIR, AE_IFLNK, AE_IFREG, AE_IFCHR};
    struct archive_entry *header = archive_entry_new();
    archive_entry_set_pathname(header, entry->name);
    archive_entry_set_mode(header, types[entry->kind] | 0644);
    archive_entry_set_size(header, (la_int64_t)contents.size);
    if (entry->kind == ENTRY_SYMBOLIC_LINK)
        archive_entry_set_symlink(header, entry->text);
    if (entry->kind == ENTRY_HARD_LINK)
        archive_entry_set_hardlink(header, entry->text);
    assert_true(archive_write_header(writer, header) >= ARCHIVE_WARN);
    if (contents.size)
        assert_int_equal(archive_write_data(writer, contents.data, contents.size), contents.size);
    archive_entry_free(header);
}

Buffer archive_of(const char *format, const char *filter, const Entry *entries)
{
    setlocale(LC_CTYPE, "C.UTF-8");
    Buffer out = {0};
    struct archive *writer = open_writer(format, filter, &out);
    for (; entries->name; entries++) {
        Bytes text =
            bytes_of_text(entries->kind == ENTRY_FILE && entries->text ? entries->text : "");
        size_t size = entries->size ? entries->size : text.size;
        uint8_t *contents = memcpy(alloc_zeroed(size + 1, 1), text.data, text.size);
        write_entry(writer, entries, (Bytes){contents, size});
        free(contents);
    }
    assert_int_equal(archive_write_free(writer), ARCHIVE_OK);
    setlocale(LC_CTYPE, "C");
    return out;
}

Buffer compressed(const char *filter, Bytes bytes)
{
    Buffer out = {0};
    struct archive *writer = open_writer("raw", filter, &out);
    write_entry(writer, &(Entry){.name = "data"}, bytes);
    assert_int_equal(archive_write_free(writer), ARCHIVE_OK);
    return out;
}
