// SPDX-License-Identifier: MIT
/*
 * A till in Qt's event loop. Usage: till-qt CURSOR-FILE
 * Build: c++ -fPIC -o till-qt till-qt.cpp $(pkg-config --cflags --libs pubscan-client Qt6Core)
 */
#include <QCoreApplication>
#include <QSocketNotifier>
#include <QTextStream>
#include <pubscan/client.h>

static QString field(const pubscan_event *event, const char *name, const QString &otherwise = "-")
{
	const char *text = pubscan_event_string(event, name);

	return text ? QString::fromUtf8(text) : otherwise;
}

static void takeEvents(pubscan_client *client)
{
	const pubscan_event *event;
	QTextStream out(stdout);
	int r;

	while ((r = pubscan_client_dispatch(client, &event)) > 0) {
		const pubscan_value *fields = pubscan_event_root(event);
		const QString state = field(event, "state");

		if (r == PUBSCAN_CLIENT_SCAN) {
			out << "sell " << field(event, "gtin") << ' '
			    << field(event, "issue_start", field(event, "likely_start")) << ' '
			    << field(event, "cursor") << Qt::endl;
			continue;
		}
		if (pubscan_value_integer(pubscan_value_find(fields, "missed")))
			out << "scans may have been missed\n";
		out << (state == "ready" ? "" : "do not scan: ") << state << Qt::endl;
	}
	if (r < 0)
		qErrnoWarning(-r, "till-qt");
}

int main(int argc, char **argv)
{
	QCoreApplication application(argc, argv);
	const char *options[] = { "claim", "1", "cursor_file", argv[1], nullptr };
	pubscan_client *client;

	if (int r = pubscan_client_new(&client, options)) {
		qErrnoWarning(-r, "till-qt");
		return 1;
	}
	QSocketNotifier notifier(pubscan_client_fd(client), QSocketNotifier::Read);

	QObject::connect(&notifier, &QSocketNotifier::activated, [client] { takeEvents(client); });
	return QCoreApplication::exec();
}
