/* Starts PETSc with an allocator that the address sanitizer sees through, and that counts blocks: MPI leaks by design,
   so the leak sanitizer cannot be used. Bad input is the only error that a target may raise. */
#include "harness.h"

static size_t blocks;

size_t BlocksInUse(void)
{
  return blocks;
}

static PetscErrorCode Allocate(size_t size, PetscBool clear, PETSC_UNUSED int line, PETSC_UNUSED const char function[],
                               PETSC_UNUSED const char file[], void **result)
{
  *result = !size ? NULL : clear ? calloc(1, size) : malloc(size);
  Require(*result || !size);
  blocks += size > 0;
  return PETSC_SUCCESS;
}

static PetscErrorCode Release(void *block, PETSC_UNUSED int line, PETSC_UNUSED const char function[], PETSC_UNUSED const char file[])
{
  blocks -= block != NULL;
  free(block);
  return PETSC_SUCCESS;
}

static PetscErrorCode Reallocate(size_t size, PETSC_UNUSED int line, PETSC_UNUSED const char function[], PETSC_UNUSED const char file[],
                                 void **result)
{
  blocks += !*result;
  *result = realloc(*result, size + 1);
  Require(*result);
  return PETSC_SUCCESS;
}

static PetscErrorCode AllowBadInput(PETSC_UNUSED MPI_Comm comm, PETSC_UNUSED int line, PETSC_UNUSED const char function[],
                                    PETSC_UNUSED const char file[], PetscErrorCode error, PetscErrorType type, const char message[],
                                    PETSC_UNUSED void *context)
{
  Require(error == PETSC_ERR_USER_INPUT);
  Require(type != PETSC_ERROR_INITIAL || strlen(message) > 10);
  return error;
}

int LLVMFuzzerInitialize(PETSC_UNUSED int *argc, PETSC_UNUSED char ***argv)
{
  Require(!PetscMallocSet(Allocate, Release, Reallocate));
  Require(!PetscOptionsSetValue(NULL, "-no_signal_handler", NULL));
  Require(!PetscOptionsSetValue(NULL, "-malloc_debug", "0"));
  Require(!PetscInitializeNoArguments());
  Require(!PetscPushErrorHandler(AllowBadInput, NULL));
  return 0;
}
