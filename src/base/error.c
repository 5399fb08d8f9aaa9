#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

void why_set(struct why *why, const char *format, ...)
{
	const int saved_errno = errno;
	struct why fresh; /* an argument may be the old reason */
	va_list args;

	va_start(args, format);
	vsnprintf(fresh.text, sizeof(fresh.text), format, args);
	va_end(args);
	*why = fresh;
	errno = saved_errno;
}
