#include "output/heading.h"

enum {
  MOST_BYTES = 600 /* of a line's text */
};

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
  BVP4JsonText_Private(json, "title", heading->title);
  BVP4JsonText_Private(json, "equation", heading->equation);
  BVP4JsonText_Private(json, "conditions", heading->conditions);
  BVP4JsonOpen_Private(json, "interval", '[');
  BVP4JsonReal_Private(json, NULL, heading->a);
  BVP4JsonReal_Private(json, NULL, heading->b);
  BVP4JsonClose_Private(json, ']');
}
