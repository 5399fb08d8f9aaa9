/* For LD_PRELOAD: each allocation calls getppid(), which touchd never does, so strace shows it. */
#include <stdlib.h>
#include <unistd.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *old, size_t size);

void *malloc(size_t size)
{
	getppid();
	return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
	getppid();
	return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
	getppid();
	return __libc_realloc(ptr, size);
}
