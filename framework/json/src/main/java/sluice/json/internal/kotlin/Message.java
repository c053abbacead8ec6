package sluice.json.internal.kotlin;

import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A message in Protocol Buffers, a byte to each character, as Kotlin's compiler leaves it on a class. */
final class Message {
    private final Map<Integer, Integer> numbers = new HashMap<>();
    private final Map<Integer, List<CharBuffer>> parts = new HashMap<>();

    Message(CharBuffer bytes) {
        while (bytes.hasRemaining()) {
            int tag = varint(bytes);
            switch (tag & 7) {
                case 0 -> numbers.put(tag >>> 3, varint(bytes));
                case 2 ->
                    parts.computeIfAbsent(tag >>> 3, field -> new ArrayList<>()).add(delimited(bytes));
                default -> bytes.position(bytes.position() + ((tag & 7) == 1 ? 8 : 4));
            }
        }
    }

    static CharBuffer delimited(CharBuffer bytes) {
        int length = varint(bytes);
        CharBuffer part = bytes.slice(bytes.position(), length);
        bytes.position(bytes.position() + length);
        return part;
    }

    private static int varint(CharBuffer bytes) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            char next = bytes.get();
            value |= (long) (next & 0x7f) << shift;
            if (next < 0x80) {
                return (int) value;
            }
        }
    }

    int number(int field, int absent) {
        return numbers.getOrDefault(field, absent);
    }

    List<Message> messages(int field) {
        return parts.getOrDefault(field, List.of()).stream()
                .map(part -> new Message(part.duplicate()))
                .toList();
    }
}
