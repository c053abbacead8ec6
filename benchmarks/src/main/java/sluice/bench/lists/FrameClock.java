package sluice.bench.lists;

import javafx.animation.AnimationTimer;

/** Counts frames, and keeps the longest time from one to the next. FX thread only. */
final class FrameClock extends AnimationTimer {
    private final long begun = System.nanoTime();
    private long last = begun;
    private long longest;
    private int frames;

    @Override
    public void handle(long ignored) {
        long now = System.nanoTime();
        longest = Math.max(longest, now - last);
        last = now;
        frames++;
    }

    double seconds() {
        return (System.nanoTime() - begun) / 1e9;
    }

    double eachSecond() {
        return frames / seconds();
    }

    double worstMillis() {
        return Math.max(longest, System.nanoTime() - last) / 1e6;
    }
}
