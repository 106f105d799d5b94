# SPDX-License-Identifier: MIT
"""The slowest scan while suppliers' notes pour in, and what one changed note costs."""

import datetime
import multiprocessing
import os
import statistics
import subprocess
import time

from bench.verdict import show
from support.cases import sealed
from support.client import until
from support.shop import open_shop
from support.web import message, serve

SCAN, SCANS, GAP = "977086259200526352\r", 1000, 0.005
NOTES, ROWS, POUR_GAP, TURNS = 500, 200, 0.05, 3


def note(number, copies):
    day = datetime.date(2026, 1, 5) + datetime.timedelta(weeks=number % 50)
    return "barcode,supplier,title,on_sale,recall,deadline,delivered,price,currency\n" + "".join(
        f"{sealed(f'977{title:07}00')}{number % 50 + 2:02},Supplier {number // 50},Title {title},"
        f"{day},{day + datetime.timedelta(7)},{day + datetime.timedelta(21)},{copies},4.20,EUR\n"
        for title in range(number // 50 * ROWS, (number // 50 + 1) * ROWS))


def pour(folder, texts):
    while True:
        for number, text in enumerate(texts):
            time.sleep(POUR_GAP)
            (folder / f"{number}.csv").write_text(text)


def slowest(port, receive):
    times = []
    for _ in range(SCANS):
        time.sleep(GAP)
        start = time.perf_counter()
        port.send(SCAN)
        receive()
        times.append(time.perf_counter() - start)
    return max(times) * 1000


def compare(label, shop, port, folder, receive):
    """The slowest scan is a matter of chance, so each side is the median of several runs."""
    texts, quiet, busy = [note(number, 6) for number in range(100)], [], []
    for _ in range(TURNS):
        time.sleep(3)
        quiet.append(slowest(port, receive))
        loads = shop.daemon.err.count("deliveries")
        writer = multiprocessing.Process(target=pour, args=(folder, texts))
        writer.start()
        busy.append(slowest(port, receive))
        writer.terminate()
        writer.join()
        assert shop.daemon.err.count("deliveries") > loads, "no note was taken up"
    show(f"slowest {label}, ms", statistics.median(busy), "a quiet till",
         statistics.median(quiet), most=5)
    print("  each run:", *(f"{one:.1f}/{other:.1f}" for one, other in zip(busy, quiet)))


def cpu_ms(shop, action):
    """What the daemon spends on it, in all its threads."""
    def spent():
        tasks = f"/proc/{shop.daemon.process.pid}/task"
        return sum(int(open(f"{tasks}/{task}/schedstat").read().split()[0])
                   for task in os.listdir(tasks)) / 1e6

    before, loads = spent(), shop.daemon.err.count("loaded")
    action()
    until(lambda: shop.daemon.err.count("loaded") > loads, "the load")
    time.sleep(0.5)
    return spent() - before


def next_scan(stream):
    while "data" not in message(stream):
        pass


def next_copy(stream, seen):
    while message(stream)["data"]["last_scan"] == seen[0]:
        pass
    seen[0] += 1


def measure(build, top):
    folder = top / "notes"
    (top / "shop").mkdir()
    folder.mkdir()
    for number in range(NOTES):
        (folder / f"{number}.csv").write_text(note(number, 5))
    with open_shop(build, top / "shop") as shop:
        other = shop.add_port("desk")
        shop.configure(f"[scanner desk]\nport = {other.link}")
        shop.start_daemon("--deliveries", folder)
        print(f"{SCANS} scans, while {1 / POUR_GAP:.0f} notes a second pour into "
              f"{NOTES * ROWS} rows:")
        with shop.client() as client:
            def read_all():
                (folder / ".index").unlink(missing_ok=True)
                client.manager("Reload")

            whole, one = zip(*((cpu_ms(shop, read_all), cpu_ms(
                shop, lambda: (folder / "7.csv").write_text(note(7, turn)))) for turn in range(5)))
        with subprocess.Popen(["pubscan", "monitor", "--session", "--json"], env=shop.env,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as monitor:
            monitor.stderr.readline()
            compare("to monitor", shop, shop.port, folder, monitor.stdout.readline)
            monitor.terminate()
        web = serve(shop, "--tally", top / "tally")
        with web.ask("/events", claim="1", scanner="till") as till, \
                web.ask("/returns/events") as desk:
            seen = [message(desk)["data"]["last_scan"]]
            compare("to /events", shop, shop.port, folder, lambda: next_scan(till))
            compare("into a tally", shop, other, folder, lambda: next_copy(desk, seen))
    show("one changed note, CPU ms", statistics.median(one), "a full load",
         statistics.median(whole), most=0.1)
