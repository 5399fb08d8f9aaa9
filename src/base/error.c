#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

void error_set(struct error *error, const char *format, ...)
{
	const int saved_errno = errno;
	struct error formatted; /* an argument may point into error->text */
	va_list args;

	va_start(args, format);
	vsnprintf(formatted.text, sizeof(formatted.text), format, args);
	va_end(args);
	*error = formatted;
	errno = saved_errno;
}
