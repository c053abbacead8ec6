package sluice.bench.lists;

import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** A thread that makes edits of random rows at a steady rate, as a feed would. */
final class Edits {
    private final Thread thread;
    private volatile boolean stopped;

    Edits(int rows, int eachSecond, Consumer<Item> send) {
        Random random = new Random(2);
        long start = System.nanoTime();
        thread = new Thread(() -> {
            for (long sent = 0; !stopped; LockSupport.parkNanos(1_000_000)) {
                for (long due = (System.nanoTime() - start) * eachSecond / 1_000_000_000; sent < due; sent++) {
                    send.accept(Item.any(random.nextInt(rows), random));
                }
            }
        });
        thread.start();
    }

    void stop() throws InterruptedException {
        stopped = true;
        thread.join();
    }
}
