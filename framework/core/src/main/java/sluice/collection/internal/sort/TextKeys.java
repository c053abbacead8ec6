package sluice.collection.internal.sort;

import java.io.ByteArrayOutputStream;
import java.text.CollationElementIterator;
import java.text.RuleBasedCollator;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Spells text as bytes that sort as a collator sorts its letters, leaving out accents and case. Asking the collator
 * takes some 80 ns a letter, so the answers for single letters are kept. Any thread.
 */
final class TextKeys {
    /** Latin, Greek and Cyrillic. */
    private static final int LETTERS = 0x530;

    private static final int ESCAPE = 0xFF;
    private static final byte INDEPENDENT = 1;
    private static final byte JOINED = 2;

    private final CollationElementIterator elements;
    private final byte[] @Nullable [] spellings = new byte[LETTERS][];
    /** Whether two letters count as they do alone. In Czech, for one, "ch" is a letter of its own. */
    private final byte[] @Nullable [] pairs = new byte[LETTERS][];

    TextKeys(RuleBasedCollator collator) {
        this.elements = collator.getCollationElementIterator("");
    }

    /** Returns {@code count} bytes after the first {@code skipped}, with zeros past the end. */
    synchronized long word(String text, int skipped, int count) {
        int end = skipped + count;
        long word = 0;
        int done = 0;
        for (int at = 0; at < text.length() && done < end; at++) {
            char letter = text.charAt(at);
            if (!isSimple(letter) || (at + 1 < text.length() && !areIndependent(letter, text.charAt(at + 1)))) {
                return wordOf(spell(text, end), skipped, count);
            }
            for (byte part : spellingOf(letter)) {
                if (done >= skipped && done < end) {
                    word |= (part & 0xFFL) << (Byte.SIZE * (end - done - 1));
                }
                done++;
            }
        }
        return word;
    }

    private static long wordOf(byte[] spelling, int skipped, int count) {
        long word = 0;
        for (int at = skipped; at < skipped + count; at++) {
            word = word << Byte.SIZE | (at < spelling.length ? spelling[at] & 0xFF : 0);
        }
        return word;
    }

    /** A combining accent can make one letter of the two before it, as in the Croatian "dž". */
    private static boolean isSimple(char letter) {
        return letter < 0x300 || (letter >= 0x370 && letter < LETTERS);
    }

    private byte[] spellingOf(char letter) {
        byte[] known = spellings[letter];
        if (known == null) {
            known = spell(String.valueOf(letter), Integer.MAX_VALUE);
            spellings[letter] = known;
        }
        return known;
    }

    private boolean areIndependent(char first, char second) {
        if (!isSimple(second)) {
            return false;
        }
        byte[] known = pairs[first];
        if (known == null) {
            known = new byte[LETTERS];
            pairs[first] = known;
        }
        if (known[second] == 0) {
            ByteArrayOutputStream apart = new ByteArrayOutputStream();
            apart.writeBytes(spellingOf(first));
            apart.writeBytes(spellingOf(second));
            byte[] together = spell(new String(new char[] {first, second}), Integer.MAX_VALUE);
            known[second] = Arrays.equals(together, apart.toByteArray()) ? INDEPENDENT : JOINED;
        }
        return known[second] == INDEPENDENT;
    }

    private byte[] spell(String text, int enough) {
        ByteArrayOutputStream spelling = new ByteArrayOutputStream();
        elements.setText(text);
        for (int element = elements.next();
                element != CollationElementIterator.NULLORDER && spelling.size() < enough;
                element = elements.next()) {
            int weight = CollationElementIterator.primaryOrder(element);
            if (weight >= ESCAPE) {
                spelling.write(ESCAPE);
                spelling.write(weight >>> Byte.SIZE);
            }
            if (weight != 0) {
                spelling.write(weight);
            }
        }
        return spelling.toByteArray();
    }
}
