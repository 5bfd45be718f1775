#include "panel/buffer.h"
#if defined(__linux__)
  #include <sys/mman.h>
#endif

enum {
  LINE = 64,
  HUGE_PAGE = 1 << 21
};

static size_t RoundUp(size_t bytes, size_t unit)
{
  return (bytes + unit - 1) / unit * unit;
}

static char *Align(void *block, size_t unit)
{
  return (char *)block + (RoundUp((size_t)block, unit) - (size_t)block);
}

static PetscErrorCode Grow(BVP4Buffer *buffer, size_t bytes)
{
  PetscFunctionBegin;
  PetscCall(BVP4BufferDestroy_Private(buffer));
  PetscCall(PetscMalloc(bytes + LINE, &buffer->block));
  buffer->bytes = bytes;
#if defined(MADV_HUGEPAGE)
  /* Touching ordinary pages for the first time costs more than the arithmetic done on them. This is only advice. */
  if (bytes >= 2 * (size_t)HUGE_PAGE) (void)madvise(Align(buffer->block, HUGE_PAGE), (bytes / HUGE_PAGE - 1) * HUGE_PAGE, MADV_HUGEPAGE);
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4BufferCarve_Private(BVP4Buffer *buffer, size_t count, const BVP4Array arrays[])
{
  size_t bytes = 0;
  char  *next;

  PetscFunctionBegin;
  for (size_t i = 0; i < count; i++) bytes += RoundUp(arrays[i].bytes, LINE);
  if (bytes > buffer->bytes || !buffer->block) PetscCall(Grow(buffer, bytes));
  next = Align(buffer->block, LINE);
  for (size_t i = 0; i < count; i++) {
    memcpy(arrays[i].address, &next, sizeof(next));
    next += RoundUp(arrays[i].bytes, LINE);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4BufferDestroy_Private(BVP4Buffer *buffer)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(buffer->block));
  buffer->bytes = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}
