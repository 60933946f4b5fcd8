/* Runs a fuzz target on every file in a directory, without the fuzzer. */
#include "fuzz.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void replay(int directory, const char *name)
{
    struct stat status;
    int fd = openat(directory, name, O_RDONLY);
    REQUIRE(fd >= 0 && fstat(fd, &status) == 0);
    uint8_t *data = malloc((size_t)status.st_size);
    REQUIRE(data && read(fd, data, (size_t)status.st_size) == status.st_size);
    close(fd);
    (void)fprintf(stderr, "%s\n", name);
    LLVMFuzzerTestOneInput(data, (size_t)status.st_size);
    free(data);
}

int main(int argc, char **argv)
{
    REQUIRE(argc == 2);
    DIR *directory = opendir(argv[1]);
    REQUIRE(directory);
    int count = 0;
    for (const struct dirent *entry; (entry = readdir(directory));) {
        if (entry->d_name[0] != '.') {
            replay(dirfd(directory), entry->d_name);
            count++;
        }
    }
    closedir(directory);
    return count > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
