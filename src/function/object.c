/* The life of a BVP4Function, and its way to and from viewers. */
#include "function/function.h"

/* Bytes that go to a viewer or come from it at once, so that memory is taken only for what a file does hold. */
#define CHUNK (1 << 20)

PetscClassId BVP4FUNCTION_CLASSID;

PetscErrorCode BVP4FunctionCreate_Private(MPI_Comm comm, BVP4Function *result)
{
  BVP4Function f;

  PetscFunctionBegin;
  PetscCall(BVP4InitializePackage());
  PetscCall(
    PetscHeaderCreate(f, BVP4FUNCTION_CLASSID, "BVP4Function", "Solution or mode", "BVP4", comm, BVP4FunctionDestroy, BVP4FunctionView));
  PetscCall(PetscObjectChangeTypeName((PetscObject)f, "legendre"));
  *result = f;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionDestroy(BVP4Function *address)
{
  BVP4Function f = *address;

  PetscFunctionBegin;
  if (!f) PetscFunctionReturn(PETSC_SUCCESS);
  PetscValidHeaderSpecific(f, BVP4FUNCTION_CLASSID, 1);
  *address = NULL;
  if (--((PetscObject)f)->refct > 0) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt q = 0; q < BVP4_QUANTITIES; q++) PetscCall(BVP4CurveDestroy_Private(&f->curves[q]));
  PetscCall(PetscHeaderDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Unpack(MPI_Comm comm, size_t size, const void *bytes, BVP4Function *f)
{
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4FunctionCreate_Private(comm, f));
  status = BVP4FunctionRead_Private(size, bytes, *f);
  if (status) PetscCall(BVP4FunctionDestroy(f));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionUnpack(size_t size, const void *bytes, BVP4Function *f)
{
  PetscFunctionBegin;
  PetscAssertPointer(f, 3);
  *f = NULL;
  PetscCheck(bytes, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "The bytes cannot be NULL");
  PetscCall(Unpack(PETSC_COMM_SELF, size, bytes, f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Collective. Appends to *bytes until there are `wanted`, or the file ends. */
static PetscErrorCode Fetch(PetscViewer viewer, uint64_t wanted, size_t *size, unsigned char **bytes)
{
  size_t room = *size;

  PetscFunctionBegin;
  while (*size < wanted) {
    const PetscInt asked = (PetscInt)PetscMin(wanted - *size, CHUNK);
    PetscInt       got = 0;

    if (room < *size + asked) {
      room = 2 * *size + asked;
      PetscCall(PetscRealloc(room, bytes));
    }
    PetscCall(PetscViewerBinaryRead(viewer, *bytes + *size, asked, &got, PETSC_CHAR));
    *size += got;
    if (got < asked) break;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Load(PetscViewer viewer, unsigned char **bytes, BVP4Function *f)
{
  size_t   size = 0;
  uint64_t whole = 0;

  PetscFunctionBegin;
  PetscCall(Fetch(viewer, BVP4_PREAMBLE, &size, bytes));
  PetscCall(BVP4ReadPreamble_Private(size, *bytes, &whole));
  PetscCall(Fetch(viewer, whole, &size, bytes));
  PetscCall(Unpack(PetscObjectComm((PetscObject)viewer), size, *bytes, f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionLoad(PetscViewer viewer, BVP4Function *f)
{
  unsigned char *bytes;
  PetscBool      binary;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscAssertPointer(f, 2);
  *f = NULL;
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERBINARY, &binary));
  PetscCheck(binary, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
             "A function is loaded from a binary viewer, such as PetscViewerBinaryOpen() gives");
  PetscCall(PetscMalloc1(BVP4_PREAMBLE, &bytes));
  status = Load(viewer, &bytes, f);
  PetscCall(PetscFree(bytes));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Save(BVP4Function f, PetscViewer viewer)
{
  unsigned char *bytes;
  size_t         size;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4FunctionGetPackedSize(f, &size));
  PetscCall(PetscMalloc1(size, &bytes));
  status = BVP4FunctionPack(f, size, bytes);
  for (size_t at = 0; !status && at < size; at += CHUNK)
    status = PetscViewerBinaryWrite(viewer, bytes + at, (PetscInt)PetscMin(size - at, CHUNK), PETSC_CHAR);
  PetscCall(PetscFree(bytes));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Describe(BVP4Function f, PetscViewer viewer)
{
  double ends[2];

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++)
    ends[end] = f->beyond[end].infinite ? (end - 0.5) * INFINITY : (double)BVP4FunctionEnd_Private(f, end);
  PetscCall(PetscObjectPrintClassNamePrefixType((PetscObject)f, viewer));
  PetscCall(PetscViewerASCIIPrintf(viewer, "  a %s%s on [%.16g, %.16g]\n", f->mode ? "mode" : "solution", f->beam ? " of a beam" : "",
                                   ends[0], ends[1]));
  if (f->mode) PetscCall(PetscViewerASCIIPrintf(viewer, "  eigenvalue %.16g%+.16gi\n", (double)f->eigenvalue[0], (double)f->eigenvalue[1]));
  PetscCall(
    PetscViewerASCIIPrintf(viewer, "  pieces %" PetscInt_FMT ", error estimate %.1e\n", f->curves[BVP4_U].pieces, (double)f->estimate));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionView(BVP4Function f, PetscViewer viewer)
{
  PetscBool ascii, binary;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(f, BVP4FUNCTION_CLASSID, 1);
  if (!viewer) PetscCall(PetscViewerASCIIGetStdout(PetscObjectComm((PetscObject)f), &viewer));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERBINARY, &binary));
  PetscCheck(ascii || binary, PetscObjectComm((PetscObject)viewer), PETSC_ERR_SUP, "A function needs an ASCII or a binary viewer");
  PetscCall(binary ? Save(f, viewer) : Describe(f, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}
