/* Text files as people save them. */
#pragma once

#include "compat.h"

/* Collective: rank 0 reads the file and every rank gets it as UTF-8 with no byte-order mark and '\n' line ends.
   A file that is missing, longer than max_bytes or not text raises PETSC_ERR_USER_INPUT on comm. Free *text with PetscFree(). */
PETSC_INTERN PetscErrorCode BVP4ReadTextFile_Private(MPI_Comm comm, const char path[], size_t max_bytes, char *text[]);

/* Not collective: the same decoding for bytes in memory. *text is NULL if they are not text. */
PETSC_INTERN PetscErrorCode BVP4DecodeText_Private(size_t size, const unsigned char bytes[], char *text[]);

/* Not collective. The length of the name of a file in a list such as "a.csv:3,b.csv": the longest start of the `length` bytes of text that
   names a file, when put after `folder`, and that the end, a colon, a comma or a semicolon follows. Quotes and spaces may come between.
   It is 0 if there is no such file. */
PETSC_INTERN int BVP4FileNameLength_Private(const char folder[], const char text[], int length);
