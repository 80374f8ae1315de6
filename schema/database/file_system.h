/* What kind of file system holds a file, or would hold it, and how much room it has. */
#ifndef SCHEMA_DATABASE_FILE_SYSTEM_H
#define SCHEMA_DATABASE_FILE_SYSTEM_H

/* "NFS", "Lustre" or the like if machines share it, and NULL if it is not known to be shared. */
const char *file_system_network_name(const char *path);

/* Infinite if it cannot be told. */
double file_system_free_bytes(const char *path);

#endif
