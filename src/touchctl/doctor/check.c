#include "touchctl/doctor/check.h"

#include <stdarg.h>

enum outcome exam_finds(struct exam *exam, enum outcome outcome, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(exam->finding, sizeof(exam->finding), format, args);
	va_end(args);
	return outcome;
}
