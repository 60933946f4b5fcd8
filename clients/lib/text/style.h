/* The parts of the drawing state that choose how a font is shaped and rendered. */
#pragma once

#include "draw/state.h"

/* The language of the environment's locale, in the form of text_style.language. */
void style_locale_language(char language[LANGUAGE_SIZE]);
