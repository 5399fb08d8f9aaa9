#include "touchctl/doctor/check.h"

#include <stdarg.h>

enum check_result doctor_report(struct doctor *doctor, enum check_result result, const char *format,
				...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(doctor->message, sizeof(doctor->message), format, args);
	va_end(args);
	return result;
}
