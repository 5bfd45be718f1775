#include "common.h"
#include <stdarg.h>

PetscErrorCode Append(String *string, const char format[], ...)
{
  char    piece[1024];
  size_t  length;
  va_list arguments;

  PetscFunctionBeginUser;
  va_start(arguments, format);
  length = (size_t)vsnprintf(piece, sizeof(piece), format, arguments); // NOLINT(clang-analyzer-valist.Uninitialized): see the line above
  va_end(arguments);
  Check(length < sizeof(piece), "A piece of %zu bytes is too long", length);
  if (!string->text || string->length + length >= string->room) {
    char *larger;

    string->room = 2 * string->room + sizeof(piece);
    PetscCall(PetscMalloc1(string->room, &larger));
    if (string->text) memcpy(larger, string->text, string->length);
    PetscCall(PetscFree(string->text));
    string->text = larger;
  }
  PetscCall(PetscMemcpy(string->text + string->length, piece, length + 1));
  string->length += length;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CreateLoad(const char load[], const char definitions[], const char interval[], BVP4Text **text)
{
  const size_t size = strlen(load) + 16;
  char        *equation;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(size, &equation));
  (void)snprintf(equation, size, "u'''' = %s", load);
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD,
                                   &(BVP4TextSource){.equation = equation, .definitions = definitions, .interval = interval}, text));
  PetscCall(PetscFree(equation));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LoadsAt(BVP4Text *text, PetscInt count, const PetscReal x[], PetscScalar f[])
{
  BVP4Equation equation = {.form = BVP4_FORM_DERIVATIVES};
  BVP4Load     load;

  PetscFunctionBeginUser;
  BVP4TextGetData_Private(text, &equation, &load);
  PetscCall(PetscArrayzero(f, count));
  PetscCall(
    BVP4SampleLoad_Private(&load, equation.form, &(BVP4Points){.count = count, .x = x}, (PetscScalar *const[]){NULL, NULL, NULL, f}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LoadAt(BVP4Text *text, PetscReal x, PetscScalar *f)
{
  return LoadsAt(text, 1, &x, f);
}

PetscErrorCode CoefficientsAt(BVP4Text *text, PetscBool mass, PetscInt count, const PetscReal x[], PetscScalar *const a[5])
{
  BVP4Equation equation = {.form = BVP4_FORM_DERIVATIVES};
  BVP4Load     load;

  PetscFunctionBeginUser;
  BVP4TextGetData_Private(text, &equation, &load);
  for (int j = 0; j < 5; j++) PetscCall(PetscArrayzero(a[j], count));
  PetscCall(BVP4SampleData_Private(mass ? &equation.B : &equation.L, 5, &(BVP4Points){.count = count, .x = x}, a));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ExpectNear(const char what[], PetscScalar value, PetscScalar expected, PetscReal tolerance)
{
  PetscFunctionBeginUser;
  Check(PetscAbsScalar(value - expected) <= tolerance, "%.900s: got %.17g, expected %.17g; the error %g is above %g", what,
        (double)PetscRealPart(value), (double)PetscRealPart(expected), (double)PetscAbsScalar(value - expected), (double)tolerance);
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  int  count;
  char message[2048];
} Errors;

static PetscErrorCode Record(PETSC_UNUSED MPI_Comm comm, PETSC_UNUSED int line, PETSC_UNUSED const char function[],
                             PETSC_UNUSED const char file[], PetscErrorCode error, PetscErrorType type, const char message[], void *context)
{
  Errors *errors = context;

  if (type == PETSC_ERROR_INITIAL) {
    errors->count++;
    (void)snprintf(errors->message, sizeof(errors->message), "%s", message);
  }
  return error;
}

/* The text above the caret, from the caret on. */
static const char *AboveCaret(const char message[])
{
  const char *excerpt = strchr(message, '\n'), *caret = strrchr(message, '\n');

  if (excerpt == caret) return "";
  for (; *caret != '^'; caret++) {
    do excerpt++;
    while (((unsigned char)*excerpt & 0xC0) == 0x80);
  }
  return excerpt;
}

PetscErrorCode ExpectRefusal(const BVP4TextSource *source, const char words[], const char at[])
{
  Errors         errors = {0};
  BVP4Text      *text;
  PetscErrorCode error;

  PetscFunctionBeginUser;
  PetscCall(PetscPushErrorHandler(Record, &errors));
  error = BVP4TextCreate_Private(PETSC_COMM_WORLD, source, &text);
  PetscCall(PetscPopErrorHandler());
  Check(error == PETSC_ERR_USER_INPUT && errors.count == 1 && !text, "Not refused with '%s': %.200s", words,
        source->equation ? source->equation : "");
  Check(strstr(errors.message, words), "The message lacks '%s':\n%s", words, errors.message);
  Check(!at || !strncmp(AboveCaret(errors.message), at, strlen(at)), "The caret is not under '%s':\n%s", at, errors.message);
  PetscFunctionReturn(PETSC_SUCCESS);
}
