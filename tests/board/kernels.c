/* Kernels that lack an option, and a build without systemd. */
#include <errno.h>
#include <linux/filter.h>
#include <linux/gpio.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "board/run-touchctl.h"
#include "support/harness.h"

#define NO_SYSTEMD BUILD_DIR "/no-systemd/"

static void assert_daemon_and_doctor_say(const char *message)
{
	const struct process daemon = START(TOUCHD, "--config", RIG_CONFIG);

	process_await(daemon, "waiting: ", 1);
	assert_contains(read_file(daemon.err_path), message);
	assert_contains(process_finish(start_touchctl(0, "doctor")).out, message);
	ck_assert_int_eq(process_stop(daemon, SIGTERM).status, 0);
}

TEST(a_kernel_without_gpio_chips_is_named)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	rig.parts.gpio = false;
	rig_apply_parts();
	/* The display's tests add a GPIO chip that cannot be removed. */
	shell("mkdir -p /dev/hidden && find /dev -maxdepth 1 -name 'gpiochip*' -exec mv -t "
	      "/dev/hidden {} +");
	assert_daemon_and_doctor_say("or the kernel lacks CONFIG_GPIO_CDEV");
	shell("find /dev/hidden -type c -exec mv -t /dev {} +");
}

/* Without CONFIG_GPIO_CDEV_V1, the kernel answers this request as it does any unknown one. */
static void refuse_line_info_v1(void)
{
	struct sock_filter code[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_ioctl, 0, 3),
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[1])),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, GPIO_GET_LINEINFO_IOCTL, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EINVAL),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	const struct sock_fprog program = { ARRAY_SIZE(code), code };

	ck_assert_int_eq(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program), 0);
}

TEST(a_kernel_without_the_old_gpio_interface_is_named_if_libgpiod_needs_it)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	refuse_line_info_v1();
	if (strstr(shell("ldd '" TOUCHD "'"), "libgpiod.so.2")) {
		assert_daemon_and_doctor_say("the kernel lacks CONFIG_GPIO_CDEV_V1");
	} else {
		rig_start(DRIVER_TOUCHD);
		assert_touch_works();
		rig_stop();
	}
}

TEST(a_kernel_without_evdev_is_named)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	shell("rmmod evdev");
	assert_daemon_and_doctor_say("the kernel lacks CONFIG_INPUT_EVDEV");
	shell("modprobe evdev");
}

TEST(only_panelctl_needs_libfdt)
{
	assert_contains(shell("ldd '" BUILD_DIR "/panelctl'"), "libfdt");
	assert_lacks(shell("ldd '" TOUCHD "' '" TOUCHCTL "'"), "libfdt");
}

TEST(the_programs_work_without_libsystemd)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	assert_lacks(shell("cd '" NO_SYSTEMD "' && ldd touchd touchctl panelctl"), "systemd");
	assert_contains(shell("'" NO_SYSTEMD "panelctl' timing vgg128004"), "1280");
	rig.daemon = START(NO_SYSTEMD "touchd", "--config", RIG_CONFIG);
	process_await(rig.daemon, "running", 1);
	ck_assert(rig_open_device(0));
	assert_touch_works();
	RIG_SET(faults.hung, true);
	rig_wait(SEC(3));
	assert_touch_works();
	assert_contains(shell("'" NO_SYSTEMD "touchctl' doctor --config " RIG_CONFIG),
			"touchd runs, though not as a systemd service");
	rig_stop();
}
