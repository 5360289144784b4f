/* libarchive, loaded when the first archive comes. It brings libxml2, ICU and the C++ library. */
#pragma once

#include <archive.h>
#include <archive_entry.h>

#include "base/error.h"

#define LIBARCHIVE_FUNCTIONS(X)         \
    X(read_new)                         \
    X(read_free)                        \
    X(read_support_filter_gzip)         \
    X(read_support_filter_bzip2)        \
    X(read_support_filter_xz)           \
    X(read_support_filter_zstd)         \
    X(read_support_filter_lz4)          \
    X(read_support_filter_compress)     \
    X(read_support_format_raw)          \
    X(read_support_format_tar)          \
    X(read_support_format_zip_seekable) \
    X(read_open)                        \
    X(read_open_memory)                 \
    X(read_next_header)                 \
    X(read_header_position)             \
    X(read_data_block)                  \
    X(write_new)                        \
    X(write_free)                       \
    X(write_fail)                       \
    X(write_set_format_pax_restricted)  \
    X(write_set_format_raw)             \
    X(write_add_filter_by_name)         \
    X(write_set_options)                \
    X(write_set_bytes_per_block)        \
    X(write_open)                       \
    X(write_header)                     \
    X(write_data)                       \
    X(write_close)                      \
    X(entry_new)                        \
    X(entry_free)                       \
    X(entry_set_pathname)               \
    X(entry_set_perm)                   \
    X(entry_set_mtime)                  \
    X(entry_set_size)                   \
    X(entry_set_filetype)               \
    X(filter_bytes)                     \
    X(filter_code)                      \
    X(filter_count)                     \
    X(errno)                            \
    X(error_string)                     \
    X(entry_pathname)                   \
    X(entry_hardlink)                   \
    X(entry_symlink)                    \
    X(entry_filetype)                   \
    X(entry_size)                       \
    X(entry_is_encrypted)

typedef struct {
#define MEMBER(name) __typeof__(archive_##name) *(archive_##name);
    LIBARCHIVE_FUNCTIONS(MEMBER)
#undef MEMBER
} Libarchive;

/* Fails with ERROR_SYSTEM if the library is not installed. */
const Libarchive *libarchive_load(Error *error);

/* Turns the reader's last error into a message for the user. Returns false. */
bool libarchive_refuse(const Libarchive *library, struct archive *reader, Error *error);
