package sluice.bench.saving;

import java.util.List;
import java.util.stream.LongStream;

/** A row whose JSON has about 100 bytes. */
record Line(long id, String title, String status, long version) {
    static Line of(long id, long version) {
        return new Line(id, "The title of the line with the number " + id + " here", "open", version);
    }

    static List<Line> upTo(int count) {
        return LongStream.range(0, count).mapToObj(id -> of(id, 0)).toList();
    }

    Line withId(long other) {
        return new Line(other, title, status, version);
    }
}
