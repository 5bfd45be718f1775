#include "output/format.h"
#include <errno.h>

static BVP4Number InLocale(PetscReal value, int digits)
{
  BVP4Number number;

  if (value == 0) value = 0; /* not -0 */
#if defined(PETSC_USE_REAL___FLOAT128)
  (void)quadmath_snprintf(number.text, sizeof number.text, "%.*Qg", digits, value);
#else
  (void)snprintf(number.text, sizeof number.text, "%.*g", digits, (double)value);
#endif
  return number;
}

BVP4Number BVP4FormatReal_Private(PetscReal value, int digits)
{
  BVP4Number  number = InLocale(value, PetscMin(digits, BVP4_EXACT_DIGITS));
  char       *mark = number.text + strspn(number.text, "-0123456789");
  const char *fraction = mark + strcspn(mark, "0123456789");

  if (*fraction && *mark != 'e') { /* some locales have a decimal mark of several bytes */
    memmove(mark + 1, fraction, strlen(fraction) + 1);
    *mark = '.';
  }
  return number;
}

static BVP4Number FormatComplex(PetscComplex value, int digits)
{
  const PetscReal imaginary = PetscImaginaryPartComplex(value);
  BVP4Number      number = BVP4FormatReal_Private(PetscRealPartComplex(value), digits);

  if (imaginary != 0) {
    const size_t length = strlen(number.text);

    (void)snprintf(number.text + length, sizeof number.text - length, "%s%.48si", imaginary < 0 ? "" : "+",
                   BVP4FormatReal_Private(imaginary, digits).text);
  }
  return number;
}

BVP4Number BVP4FormatScalar_Private(PetscScalar value, int digits)
{
  return FormatComplex(value, digits);
}

BVP4Number BVP4FormatKnown_Private(PetscComplex value, PetscReal error, int digits)
{
  const PetscReal size = PetscAbsComplex(value);

  if (error > 0 && size < PETSC_MAX_REAL && error < PETSC_MAX_REAL) {
    if (size <= error) return FormatComplex(0, digits);
    digits = PetscClipInterval(1 + (int)(PetscFloorReal(PetscLog10Real(size)) - PetscCeilReal(PetscLog10Real(error))), 1, digits);
  }
  return FormatComplex(value, digits);
}

BVP4Number BVP4FormatPlace_Private(PetscReal x)
{
  const BVP4Number brief = InLocale(x, 15);
#if defined(PETSC_USE_REAL___FLOAT128)
  const PetscReal back = strtoflt128(brief.text, NULL);
#else
  const PetscReal back = strtod(brief.text, NULL);
#endif

  return BVP4FormatReal_Private(x, back == x ? 15 : BVP4_EXACT_DIGITS);
}

int BVP4CharacterLength_Private(const char text[])
{
  const unsigned char *s = (const unsigned char *)text;
  const int            length = s[0] < 0x80 ? 1 : s[0] < 0xE0 ? 2 : s[0] < 0xF0 ? 3 : 4;

  if (s[0] < 0x20 || (s[0] >= 0x80 && s[0] < 0xC2) || s[0] > 0xF4) return 0;
  for (int k = 1; k < length; k++)
    if ((s[k] & 0xC0) != 0x80) return 0;
  if ((s[0] == 0xE0 && s[1] < 0xA0) || (s[0] == 0xF0 && s[1] < 0x90)) return 0;   /* overlong */
  if ((s[0] == 0xED && s[1] >= 0xA0) || (s[0] == 0xF4 && s[1] >= 0x90)) return 0; /* a surrogate, or past the last */
  return s[0] == 0xEF && s[1] == 0xBF && s[2] >= 0xBE ? 0 : length;
}

PetscErrorCode BVP4CheckWritten_Private(PetscViewer viewer, int failure)
{
  MPI_Comm    comm = PetscObjectComm((PetscObject)viewer);
  const char *name = ((PetscObject)viewer)->name;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &failure, 1, MPI_INT, MPI_MAX, comm));
  if (failure && (!name || !*name)) PetscCall(PetscViewerFileGetName(viewer, &name));
  if (!name || !strcmp(name, "stdout")) name = "to standard output";
  PetscCheck(!failure, comm, PETSC_ERR_FILE_WRITE, "Cannot write %s: %s", name, strerror(failure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SheetBegin_Private(PetscViewer viewer, BVP4Sheet *sheet)
{
  MPI_Comm          comm = PetscObjectComm((PetscObject)viewer);
  PetscViewerFormat format;
  PetscMPIInt       rank;
  PetscBool         ascii;

  PetscFunctionBegin;
  *sheet = (BVP4Sheet){.viewer = viewer};
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  PetscCheck(ascii, comm, PETSC_ERR_SUP, "This output needs an ASCII viewer");
  PetscCall(PetscViewerGetFormat(viewer, &format));
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  sheet->csv = (PetscBool)(format == PETSC_VIEWER_ASCII_CSV);
  if (rank == 0) PetscCall(PetscViewerASCIIGetPointer(viewer, &sheet->file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4SheetText_Private(BVP4Sheet *sheet, const char text[])
{
  if (!sheet->file) return;
  if (sheet->in_row) (void)fputc(sheet->csv ? ',' : ' ', sheet->file);
  (void)fputs(text, sheet->file);
  sheet->in_row = PETSC_TRUE;
}

void BVP4SheetReal_Private(BVP4Sheet *sheet, PetscReal value)
{
  if (sheet->file) BVP4SheetText_Private(sheet, BVP4FormatReal_Private(value, BVP4_EXACT_DIGITS).text);
}

void BVP4SheetScalarName_Private(BVP4Sheet *sheet, const char name[])
{
  BVP4SheetText_Private(sheet, name);
  if (!PetscDefined(USE_COMPLEX) || !sheet->file) return;
  (void)fputs("_re", sheet->file);
  BVP4SheetText_Private(sheet, name);
  (void)fputs("_im", sheet->file);
}

void BVP4SheetScalar_Private(BVP4Sheet *sheet, PetscScalar value)
{
  BVP4SheetReal_Private(sheet, PetscRealPart(value));
  if (PetscDefined(USE_COMPLEX)) BVP4SheetReal_Private(sheet, PetscImaginaryPart(value));
}

void BVP4SheetEndRow_Private(BVP4Sheet *sheet)
{
  if (sheet->file) (void)fputc('\n', sheet->file);
  sheet->in_row = PETSC_FALSE;
}

PetscErrorCode BVP4SheetEnd_Private(BVP4Sheet *sheet)
{
  FILE *file = sheet->file;
  int   failure = 0;

  PetscFunctionBegin;
  if (file && (fflush(file) || ferror(file))) failure = errno ? errno : EIO;
  PetscCall(BVP4CheckWritten_Private(sheet->viewer, failure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4SheetPrint_Private(BVP4Sheet *sheet, const char format[], ...)
{
  va_list arguments;

  if (!sheet->file) return;
  va_start(arguments, format);
  (void)vfprintf(sheet->file, format, arguments);
  va_end(arguments);
}
