#include "output/notes.h"

enum {
  LONGEST_TEXT = 1024
};

PetscErrorCode BVP4NotesAddNumber_Private(BVP4Notes *notes, BVP4NoteKind kind, const char name[], PetscComplex value, PetscReal error)
{
  PetscFunctionBegin;
  if (notes->count == notes->room) {
    notes->room = 2 * notes->room + 4;
    PetscCall(BVP4Resize_Private(notes->count, notes->room, sizeof(BVP4Note), &notes->note));
  }
  notes->note[notes->count] = (BVP4Note){kind, NULL, value, error};
  PetscCall(PetscStrallocpy(name, &notes->note[notes->count++].text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NotesAddText_Private(BVP4Notes *notes, BVP4NoteKind kind, const char format[], ...)
{
  char    text[LONGEST_TEXT];
  va_list arguments;

  PetscFunctionBegin;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments); // NOLINT(clang-analyzer-valist.Uninitialized): it was just started
  va_end(arguments);
  PetscCall(BVP4NotesAddNumber_Private(notes, kind, text, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NotesAppend_Private(BVP4Notes *notes, const BVP4Notes *more)
{
  PetscFunctionBegin;
  for (PetscInt k = 0; k < more->count; k++)
    PetscCall(BVP4NotesAddNumber_Private(notes, more->note[k].kind, more->note[k].text, more->note[k].value, more->note[k].error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NotesClear_Private(BVP4Notes *notes)
{
  PetscFunctionBegin;
  for (PetscInt k = 0; k < notes->count; k++) PetscCall(PetscFree(notes->note[k].text));
  PetscCall(PetscFree(notes->note));
  *notes = (BVP4Notes){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4NotesPrint_Private(const BVP4Notes *notes, BVP4NoteKind kind, BVP4Sheet *sheet)
{
  for (PetscInt k = 0; k < notes->count; k++) {
    if (notes->note[k].kind != kind) continue;
    if (kind == BVP4_NOTE_DERIVATIVE) BVP4NotePrintValue_Private(&notes->note[k], "", BVP4_EXACT_DIGITS - 3, sheet);
    else BVP4SheetPrint_Private(sheet, "%s%s\n", kind == BVP4_NOTE_WARNING ? "warning: " : "", notes->note[k].text);
  }
}

void BVP4NotePrintValue_Private(const BVP4Note *note, const char suffix[], int digits, BVP4Sheet *sheet)
{
  const PetscReal size = PetscAbsComplex(note->value);

  BVP4SheetPrint_Private(sheet, "%s%s: %s", note->text, suffix,
                         PetscIsNanReal(size) ? "nan" : BVP4FormatKnown_Private(note->value, note->error, digits).text);
  if (size > 0 && size < PETSC_MAX_REAL && 10000 * note->error > size)
    BVP4SheetPrint_Private(sheet, " (error %s)", BVP4FormatReal_Private(note->error, 1).text);
  BVP4SheetPrint_Private(sheet, "\n");
}
