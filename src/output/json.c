#include "output/json.h"

enum {
  FORMAT = 1,      /* rises only if a member changes its meaning or goes away */
  BROKEN_DEPTH = 2 /* members that lie deeper share a line */
};

static void PutString(BVP4Sheet *sheet, const char text[])
{
  BVP4SheetPrint_Private(sheet, "\"");
  while (*text) {
    const int length = BVP4CharacterLength_Private(text);

    if (*text == '"' || *text == '\\') BVP4SheetPrint_Private(sheet, "\\%c", *text);
    else if (length) BVP4SheetPrint_Private(sheet, "%.*s", length, text);
    else BVP4SheetPrint_Private(sheet, "\\u%04x", (unsigned char)*text < ' ' ? (unsigned)*text : 0xFFFDU);
    text += PetscMax(length, 1);
  }
  BVP4SheetPrint_Private(sheet, "\"");
}

static void PutKey(BVP4Json *json, const char key[])
{
  if (!json->empty) BVP4SheetPrint_Private(&json->sheet, ",");
  if (json->depth <= BROKEN_DEPTH) BVP4SheetPrint_Private(&json->sheet, "\n%*s", 2 * json->depth, "");
  else if (!json->empty) BVP4SheetPrint_Private(&json->sheet, " ");
  json->empty = PETSC_FALSE;
  if (!key) return;
  PutString(&json->sheet, key);
  BVP4SheetPrint_Private(&json->sheet, ": ");
}

void BVP4JsonOpen_Private(BVP4Json *json, const char key[], char bracket)
{
  PutKey(json, key);
  BVP4SheetPrint_Private(&json->sheet, "%c", bracket);
  json->depth++;
  json->empty = PETSC_TRUE;
}

void BVP4JsonClose_Private(BVP4Json *json, char bracket)
{
  if (json->depth <= BROKEN_DEPTH && !json->empty) BVP4SheetPrint_Private(&json->sheet, "\n%*s", 2 * json->depth - 2, "");
  BVP4SheetPrint_Private(&json->sheet, "%c", bracket);
  json->depth--;
  json->empty = PETSC_FALSE;
}

void BVP4JsonText_Private(BVP4Json *json, const char key[], const char text[])
{
  PutKey(json, key);
  if (text) PutString(&json->sheet, text);
  else BVP4SheetPrint_Private(&json->sheet, "null");
}

void BVP4JsonReal_Private(BVP4Json *json, const char key[], PetscReal value)
{
  if (PetscIsNanReal(value)) BVP4JsonText_Private(json, key, NULL);
  else if (PetscIsInfReal(value)) BVP4JsonText_Private(json, key, value < 0 ? "-inf" : "inf");
  else if (json->sheet.file) {
    PutKey(json, key);
    BVP4SheetPrint_Private(&json->sheet, "%s", BVP4FormatPlace_Private(value).text);
  }
}

void BVP4JsonComplex_Private(BVP4Json *json, const char key[], PetscComplex value)
{
  if (PetscImaginaryPartComplex(value) == 0) {
    BVP4JsonReal_Private(json, key, PetscRealPartComplex(value));
    return;
  }
  BVP4JsonOpen_Private(json, key, '{');
  BVP4JsonReal_Private(json, "re", PetscRealPartComplex(value));
  BVP4JsonReal_Private(json, "im", PetscImaginaryPartComplex(value));
  BVP4JsonClose_Private(json, '}');
}

static void PutNumbers(BVP4Json *json, const BVP4Notes *notes, BVP4NoteKind kind, const char values[], const char errors[])
{
  BVP4JsonOpen_Private(json, values, '{');
  for (PetscInt k = 0; k < notes->count; k++)
    if (notes->note[k].kind == kind) BVP4JsonComplex_Private(json, notes->note[k].text, notes->note[k].value);
  BVP4JsonClose_Private(json, '}');
  BVP4JsonOpen_Private(json, errors, '{');
  for (PetscInt k = 0; k < notes->count; k++)
    if (notes->note[k].kind == kind && (notes->note[k].error != 0 || kind == BVP4_NOTE_DERIVATIVE))
      BVP4JsonReal_Private(json, notes->note[k].text, notes->note[k].error);
  BVP4JsonClose_Private(json, '}');
}

void BVP4JsonValues_Private(BVP4Json *json, const BVP4Notes *notes)
{
  PutNumbers(json, notes, BVP4_NOTE_VALUE, "values", "value_errors");
}

static void PutList(BVP4Json *json, const BVP4Notes *notes, PetscInt first)
{
  PetscBool in_item = PETSC_FALSE;

  BVP4JsonOpen_Private(json, notes->note[first].text, '[');
  for (PetscInt k = first + 1; k < notes->count && notes->note[k].kind != BVP4_NOTE_LIST; k++) {
    const BVP4Note *note = &notes->note[k];

    if (note->kind == BVP4_NOTE_ITEM) {
      if (in_item) BVP4JsonClose_Private(json, '}');
      BVP4JsonOpen_Private(json, NULL, '{');
      in_item = PETSC_TRUE;
    }
    if (note->kind == BVP4_NOTE_ITEM || note->kind == BVP4_NOTE_MEMBER) BVP4JsonComplex_Private(json, note->text, note->value);
  }
  if (in_item) BVP4JsonClose_Private(json, '}');
  BVP4JsonClose_Private(json, ']');
}

void BVP4JsonRemarks_Private(BVP4Json *json, const BVP4Notes *notes)
{
  PetscBool gradient = PETSC_FALSE;

  for (PetscInt k = 0; k < notes->count; k++) gradient = (PetscBool)(gradient || notes->note[k].kind == BVP4_NOTE_DERIVATIVE);
  if (gradient) PutNumbers(json, notes, BVP4_NOTE_DERIVATIVE, "gradient", "gradient_errors");
  for (PetscInt k = 0; k < notes->count; k++)
    if (notes->note[k].kind == BVP4_NOTE_LIST) PutList(json, notes, k);
  BVP4JsonOpen_Private(json, "warnings", '[');
  for (PetscInt k = 0; k < notes->count; k++)
    if (notes->note[k].kind == BVP4_NOTE_WARNING) BVP4JsonText_Private(json, NULL, notes->note[k].text);
  BVP4JsonClose_Private(json, ']');
}

PetscErrorCode BVP4JsonBegin_Private(PetscViewer viewer, const char kind[], BVP4Json *json)
{
  PetscFunctionBegin;
  *json = (BVP4Json){.depth = 1, .empty = PETSC_TRUE};
  PetscCall(BVP4SheetBegin_Private(viewer, &json->sheet));
  BVP4SheetPrint_Private(&json->sheet, "{");
  BVP4JsonReal_Private(json, "format", FORMAT);
  BVP4JsonText_Private(json, "kind", kind);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4JsonEnd_Private(BVP4Json *json)
{
  PetscFunctionBegin;
  BVP4SheetPrint_Private(&json->sheet, "\n}\n");
  PetscCall(BVP4SheetEnd_Private(&json->sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}
