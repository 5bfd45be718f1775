#include "output/heading.h"

enum {
  MOST_BYTES = 600 /* of a line's text */
};

/* Copies a text without the spaces around it, and tells whether it fits and is not empty. */
static PetscBool Trim(const char *from, const char *to, char copy[], size_t size)
{
  while (from < to && (unsigned char)*from <= ' ') from++;
  while (to > from && (unsigned char)to[-1] <= ' ') to--;
  memset(copy, 0, size);
  memcpy(copy, from, PetscMin((size_t)(to - from), size - 1));
  return (PetscBool)(from < to && (size_t)(to - from) < size);
}

PetscBool BVP4NextUnit_Private(const char **rest, BVP4Unit *unit)
{
  const char *from, *equals, *to;

  if (!*rest) return PETSC_FALSE;
  from = *rest + strspn(*rest, " \t\r\n;,");
  equals = from + strcspn(from, "=;,");
  *rest = to = from + strcspn(from, ";,");
  unit->valid = (PetscBool)(equals < to && Trim(from, equals, unit->name, sizeof unit->name) &&
                            Trim(equals + 1, to, unit->text, sizeof unit->text) && !strchr(unit->text, '='));
  if (!unit->valid) (void)Trim(from, to, unit->name, sizeof unit->name);
  return (PetscBool)(from < to);
}

BVP4Unit BVP4FindUnit_Private(const BVP4Heading *heading, const char name[])
{
  const char *const aliases[][2] = {
    {"x", heading->variable}, {"u", heading->unknown}, {"u", "deflection"}, {"du", "slope"},     {"du", "u'"},
    {"d2u", "u''"},           {"d3u", "u'''"},         {"force", "shear"},  {"couple", "moment"}};
  BVP4Unit unit, found = {.valid = PETSC_FALSE};

  for (const char *rest = heading->units; BVP4NextUnit_Private(&rest, &unit);) {
    if (!strcmp(unit.name, name)) return unit;
    for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(aliases); k++)
      if (!strcmp(aliases[k][0], name) && !strcmp(aliases[k][1], unit.name)) found = unit;
  }
  return found;
}

void BVP4PrintLine_Private(BVP4Sheet *sheet, const char name[], const char text[])
{
  size_t length;

  if (!text) return;
  length = PetscMin(strlen(text), (size_t)MOST_BYTES);
  while (length && (text[length] & 0xC0) == 0x80) length--; /* not within a character */
  BVP4SheetPrint_Private(sheet, "%s: ", name);
  for (size_t k = 0; k < length; k++) BVP4SheetPrint_Private(sheet, "%c", (unsigned char)text[k] < ' ' ? ' ' : text[k]);
  BVP4SheetPrint_Private(sheet, "%s\n", text[length] ? " ..." : "");
}

void BVP4PrintHeading_Private(BVP4Sheet *sheet, const BVP4Heading *heading)
{
  BVP4PrintLine_Private(sheet, "title", heading->title);
  BVP4PrintLine_Private(sheet, "equation", heading->equation);
  BVP4PrintLine_Private(sheet, "conditions", heading->conditions);
  BVP4SheetPrint_Private(sheet, "interval: %s, %s\n", BVP4FormatReal_Private(heading->a, 15).text,
                         BVP4FormatReal_Private(heading->b, 15).text);
}

void BVP4JsonHeading_Private(BVP4Json *json, const BVP4Heading *heading)
{
  BVP4Unit unit;

  BVP4JsonText_Private(json, "title", heading->title);
  BVP4JsonOpen_Private(json, "units", '{');
  for (const char *rest = heading->units; BVP4NextUnit_Private(&rest, &unit);) BVP4JsonText_Private(json, unit.name, unit.text);
  BVP4JsonClose_Private(json, '}');
  BVP4JsonText_Private(json, "equation", heading->equation);
  BVP4JsonText_Private(json, "conditions", heading->conditions);
  BVP4JsonOpen_Private(json, "interval", '[');
  json->depth++; /* on one line */
  BVP4JsonReal_Private(json, NULL, heading->a);
  BVP4JsonReal_Private(json, NULL, heading->b);
  BVP4JsonClose_Private(json, ']');
  json->depth--;
}
