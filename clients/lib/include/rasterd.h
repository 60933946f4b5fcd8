/* In a build tree, programs get this directory and so none of the library's own headers. */
#include "../rasterd.h"
