/* Tests "meson install" as in the README. scripts/check-package builds this in a fresh clone. */
#include "board/installed.h"
#include "packaging/install-checks.h"
#include "support/harness.h"

#define INSTALL "cd '" SOURCE_DIR "' && meson install -C build"

TEST(an_installation_works_without_the_clone_that_it_came_from)
{
	shell(INSTALL);
	assert_nothing_starts();
	write_file(USER_CONFIG, "# mine\n");
	shell(INSTALL);
	ck_assert_str_eq(read_file(USER_CONFIG), "# mine\n");

	hide_checkout();
	assert_installation_is_complete("/usr/local");
	assert_touchscreen_works("/usr/local");
}
