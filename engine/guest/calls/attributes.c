/* Permissions, owners and times of files. */
#include "guest/calls/calls.h"

int64_t call_faccessat2(Guest *guest, const uint64_t *args)
{
    uint32_t wanted = args[2];
    if (wanted & ~(MAY_READ | MAY_WRITE | MAY_EXECUTE))
        return -ALPHA_EINVAL;
    int node = lookup_node(guest, args[0], args[1], args[3]);
    return node < 0 ? node : lookup_permission(guest, node, wanted);
}

int64_t call_faccessat(Guest *guest, const uint64_t *args)
{
    return call_faccessat2(guest, (uint64_t[]){args[0], args[1], args[2], 0});
}

int64_t call_access(Guest *guest, const uint64_t *args)
{
    return call_faccessat(guest, (uint64_t[]){AT_WORKING_DIRECTORY, args[0], args[1]});
}

static int check_changeable(const Guest *guest, int node)
{
    if (node < 0)
        return node;
    return process_node(guest, node)->read_only ? -ALPHA_EROFS : 0;
}

static int set_permissions(Guest *guest, int node, uint64_t permissions)
{
    int failure = check_changeable(guest, node);
    if (!failure)
        process_node(guest, node)->permissions = permissions & 07777;
    return failure;
}

int64_t call_chmod(Guest *guest, const uint64_t *args)
{
    return set_permissions(guest, lookup_node(guest, AT_WORKING_DIRECTORY, args[0], 0), args[1]);
}

int64_t call_fchmod(Guest *guest, const uint64_t *args)
{
    return set_permissions(guest, lookup_open_node(guest, args[0]), args[1]);
}

int64_t call_fchmodat2(Guest *guest, const uint64_t *args)
{
    int node = lookup_node(guest, args[0], args[1], args[3]);
    if (node >= 0 && process_node(guest, node)->kind == NODE_LINK)
        return -ALPHA_EOPNOTSUPP;
    return set_permissions(guest, node, args[2]);
}

int64_t call_fchmodat(Guest *guest, const uint64_t *args)
{
    return call_fchmodat2(guest, (uint64_t[]){args[0], args[1], args[2], 0});
}

static int set_owners(const Guest *guest, int node, const uint64_t ids[2])
{
    int failure = check_changeable(guest, node);
    return failure ? failure : credentials_check(ids, 2);
}

int64_t call_chown(Guest *guest, const uint64_t *args)
{
    return set_owners(guest, lookup_node(guest, AT_WORKING_DIRECTORY, args[0], 0), args + 1);
}

int64_t call_lchown(Guest *guest, const uint64_t *args)
{
    return set_owners(guest, lookup_node(guest, AT_WORKING_DIRECTORY, args[0], AT_NO_FOLLOW),
                      args + 1);
}

int64_t call_fchown(Guest *guest, const uint64_t *args)
{
    return set_owners(guest, lookup_open_node(guest, args[0]), args + 1);
}

int64_t call_fchownat(Guest *guest, const uint64_t *args)
{
    return set_owners(guest, lookup_node(guest, args[0], args[1], args[4]), args + 2);
}

/* A null pointer means now, and a timespec has special values for now and for no change. */
static int read_file_time(Guest *guest, uint64_t address, TimeLayout layout, uint64_t *time)
{
    enum { NOW = (1 << 30) - 1, UNCHANGED = (1 << 30) - 2 };
    uint64_t spec[2] = {0, address ? 0 : NOW};
    if (address && layout == TIME_SPEC && copy_in(guest, address, spec, sizeof spec))
        return -ALPHA_EFAULT;
    if (spec[1] == NOW)
        *time = clock_date(guest);
    return spec[1] == NOW || spec[1] == UNCHANGED ? 0 : time_read(guest, address, layout, time);
}

static int set_times(Guest *guest, int node, uint64_t address, TimeLayout layout)
{
    int failure = check_changeable(guest, node);
    if (failure)
        return failure;
    Node *file = process_node(guest, node);
    failure = read_file_time(guest, address, layout, &file->accessed);
    return failure ? failure
                   : read_file_time(guest, address ? address + time_size(layout) : 0, layout,
                                    &file->modified);
}

int64_t call_utimensat(Guest *guest, const uint64_t *args)
{
    int node =
        args[1] ? lookup_node(guest, args[0], args[1], args[3]) : lookup_open_node(guest, args[0]);
    return set_times(guest, node, args[2], TIME_SPEC);
}

int64_t call_utimes(Guest *guest, const uint64_t *args)
{
    return set_times(guest, lookup_node(guest, AT_WORKING_DIRECTORY, args[0], 0), args[1],
                     TIME_VALUE);
}

int64_t call_osf_utimes(Guest *guest, const uint64_t *args)
{
    return set_times(guest, lookup_node(guest, AT_WORKING_DIRECTORY, args[0], 0), args[1],
                     TIME_VALUE_OSF);
}
