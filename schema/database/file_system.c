#include "schema/database/file_system.h"

#include <libgen.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/vfs.h>
#include <unistd.h>

enum { FUSE_TYPE = 0x65735546, MOST_LINKS = 40 };

/* By statfs's f_type. <linux/magic.h> lacks most of these, and older ones lack more. */
static const struct {
    uint32_t type;
    const char *name;
} kernel_clients[] = {
    {0x00006969, "NFS"},    {0x0000517b, "SMB"},   {0xff534d42, "SMB"},    {0xfe534d42, "SMB"},
    {0x0bd00bd0, "Lustre"}, {0x47504653, "GPFS"},  {0x19830326, "BeeGFS"}, {0x00c36400, "Ceph"},
    {0x5346414f, "AFS"},    {0x6b414653, "AFS"},   {0xaad7aaea, "PanFS"},  {0x20030528, "OrangeFS"},
    {0x01161970, "GFS2"},   {0x7461636f, "OCFS2"}, {0x73757245, "Coda"},   {0xbeefdead, "StorNext"},
};

/* All of FUSE has one f_type, so these go by their type in the table of mounts. */
static const struct {
    const char *type, *name;
} fuse_clients[] = {
    {" - fuse.ceph-fuse ", "Ceph"}, {" - fuse.ceph ", "Ceph"}, {" - fuse.glusterfs ", "GlusterFS"},
    {" - fuse.sshfs ", "SSHFS"},    {" - fuse.daos ", "DAOS"}, {" - fuse.juicefs ", "JuiceFS"},
    {" - fuse.rclone ", "rclone"},  {" - fuse.s3fs ", "s3fs"},
};

/* The file, or else the folder in which it would be made, at the end of any links. */
static void find_place(char place[PATH_MAX], const char *path)
{
    snprintf(place, PATH_MAX, "%s", path);
    for (int links = 0; links < MOST_LINKS && access(place, F_OK) != 0; links++) {
        char target[PATH_MAX] = "";
        char folder[PATH_MAX];
        bool is_link = readlink(place, target, sizeof target - 1) > 0;
        memcpy(folder, place, sizeof folder);
        if (snprintf(place, PATH_MAX, "%s/%s", *target == '/' ? "" : dirname(folder), target) < 0 ||
            !is_link)
            return;
    }
}

static const char *fuse_network_name(const char *place)
{
    struct stat info;
    FILE *mounts = stat(place, &info) == 0 ? fopen("/proc/self/mountinfo", "re") : NULL;
    if (!mounts)
        return NULL;
    char device[32];
    snprintf(device, sizeof device, " %u:%u /", major(info.st_dev), minor(info.st_dev));
    const char *name = NULL;
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, mounts) > 0;)
        for (size_t i = 0; i < sizeof fuse_clients / sizeof *fuse_clients; i++)
            if (strstr(line, device) && strstr(line, fuse_clients[i].type))
                name = fuse_clients[i].name;
    free(line);
    fclose(mounts);
    return name;
}

const char *file_system_network_name(const char *path)
{
    char place[PATH_MAX];
    struct statfs info;
    find_place(place, path);
    uint32_t type = statfs(place, &info) == 0 ? (uint32_t)info.f_type : 0;
    for (size_t i = 0; i < sizeof kernel_clients / sizeof *kernel_clients; i++)
        if (type == kernel_clients[i].type)
            return kernel_clients[i].name;
    return type == FUSE_TYPE ? fuse_network_name(place) : NULL;
}

double file_system_free_bytes(const char *path)
{
    char place[PATH_MAX];
    struct statfs info;
    find_place(place, path);
    return statfs(place, &info) == 0 ? (double)info.f_bavail * (double)info.f_frsize : INFINITY;
}
