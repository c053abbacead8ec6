package sluice.http.internal.stream;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Follows the frames that a WebSocket receives (RFC 6455, 5.2), for two things that OkHttp keeps to itself: how large
 * the message under way is, and whether a U+FFFD in a text was sent or stands for broken bytes. One thread.
 */
final class Frames {
    private static final int REPLACEMENT = 0xEFBFBD;

    private enum Next {
        FLAGS,
        LENGTH,
        LONG_LENGTH,
        PAYLOAD
    }

    /** For each whole message that OkHttp has yet to hand over, the U+FFFD that it really has. */
    private final Queue<Integer> sent = new ArrayDeque<>();

    private Next next = Next.FLAGS;
    private boolean isLast;
    private boolean isControl;
    private int lengthBytes;
    private long left;
    private long size;
    private int lastThree;
    private int replacements;

    long sizeSoFar() {
        return size;
    }

    /** Call it once for each message, in order. */
    int replacementsInNext() {
        return sent.remove();
    }

    void passed(byte[] bytes, int from, int to) {
        for (int at = from; at < to; at++) {
            take(bytes[at] & 0xFF);
        }
    }

    private void take(int octet) {
        switch (next) {
            case FLAGS -> {
                isLast = (octet & 0x80) != 0;
                isControl = (octet & 0x08) != 0;
                next = Next.LENGTH;
            }
            case LENGTH -> { // A server's frames have no mask.
                lengthBytes = octet == 126 ? 2 : octet == 127 ? 8 : 0;
                left = lengthBytes == 0 ? octet : 0;
                next = lengthBytes == 0 ? Next.PAYLOAD : Next.LONG_LENGTH;
            }
            case LONG_LENGTH -> {
                left = left << 8 | octet;
                next = --lengthBytes == 0 ? Next.PAYLOAD : Next.LONG_LENGTH;
            }
            case PAYLOAD -> {
                left--;
                if (!isControl) {
                    size++;
                    lastThree = (lastThree << 8 | octet) & 0xFFFFFF;
                    replacements += lastThree == REPLACEMENT ? 1 : 0;
                }
            }
        }
        if (next == Next.PAYLOAD && left == 0) {
            endFrame();
        }
    }

    private void endFrame() {
        next = Next.FLAGS;
        if (isLast && !isControl) {
            sent.add(replacements);
            size = 0;
            lastThree = 0;
            replacements = 0;
        }
    }
}
