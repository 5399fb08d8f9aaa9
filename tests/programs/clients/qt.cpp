/* The buttons as Qt's own push buttons, on the last screen. This builds with Qt 5 and Qt 6. */
#include <QApplication>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QMenu>
#include <QPushButton>
#include <QScreen>
#include <QTimer>
#include <QWindow>

#if QT_VERSION_MAJOR == 5
#include <QTouchDevice>
#else
#include <QInputDevice>
#endif

#include "buttons.h"

constexpr int POLL_PERIOD_MS = 50;

/* The input plugins open their devices in the background. */
static bool has_touchscreen()
{
#if QT_VERSION_MAJOR == 5
	return !QTouchDevice::devices().isEmpty();
#else
	const auto devices = QInputDevice::devices();

	return std::any_of(devices.begin(), devices.end(), [](const QInputDevice *device) {
		return device->type() == QInputDevice::DeviceType::TouchScreen;
	});
#endif
}

class Window : public QWidget
{
	void keyPressEvent(QKeyEvent *event) override
	{
		/* Qt repeats a held key by itself. */
		if (event->isAutoRepeat())
			return;
		printf("key %s\n", qPrintable(QKeySequence(event->key()).toString()));
		fflush(stdout);
	}
};

static void add_context_menu(QPushButton *button, int number)
{
	auto *menu = new QMenu(button);

	menu->setStyleSheet("QMenu::item { padding: 40px; }");
	QObject::connect(menu->addAction("Item"), &QAction::triggered, [] {
		printf(MENU_ITEM_LINE);
		fflush(stdout);
	});
	button->setContextMenuPolicy(Qt::CustomContextMenu);
	QObject::connect(button, &QWidget::customContextMenuRequested, [=](const QPoint &point) {
		menu->popup(button->mapToGlobal(point));
		printf(MENU_LINE, number);
		fflush(stdout);
	});
}

int main(int argc, char **argv)
{
	QApplication application(argc, argv);
	Window window;
	QHBoxLayout row(&window);
	QPushButton buttons[BUTTON_COUNT];
	QTimer poll;

	for (int i = 0; i < BUTTON_COUNT; i++) {
		QPushButton *button = &buttons[i];

		button->setFocusPolicy(Qt::NoFocus);
		button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
		QObject::connect(button, &QPushButton::pressed, [i] { print_press(i); });
		QObject::connect(button, &QPushButton::clicked, [i] { print_click(i); });
		add_context_menu(button, i);
		row.addWidget(button);
	}
	window.setGeometry(QApplication::screens().last()->geometry());
	window.showFullScreen();
	QObject::connect(&poll, &QTimer::timeout, [&] {
		if (window.windowHandle()->isExposed() && has_touchscreen()) {
			poll.stop();
			print_ready();
		}
	});
	poll.start(POLL_PERIOD_MS);
	return QApplication::exec();
}
