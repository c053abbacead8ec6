package sluice.collection;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.tree.Entry;

/** The sum of an amount, kept exactly, so that taking an entity out again leaves no trace of rounding. */
final class Summing<K, V> extends Step<K, V, Function<? super V, ? extends @Nullable Number>, BigDecimal> {
    @Override
    BigDecimal build(
            Entities<K, V> source,
            Function<? super V, ? extends @Nullable Number> amount,
            @Nullable Made<K, V, Function<? super V, ? extends @Nullable Number>, BigDecimal> earlier) {
        BigDecimal[] sum = {BigDecimal.ZERO};
        source.inOrder.forEach(entry -> sum[0] = sum[0].add(amountOf(entry, amount)));
        return shortest(sum[0]);
    }

    @Override
    BigDecimal repair(
            Made<K, V, Function<? super V, ? extends @Nullable Number>, BigDecimal> earlier,
            List<Edit<K, V>> edits,
            Input<K, V, Function<? super V, ? extends @Nullable Number>> now,
            int most) {
        BigDecimal sum = earlier.result;
        for (Edit<K, V> edit : edits) {
            sum = sum.subtract(amountOf(edit.before(), now.rule)).add(amountOf(edit.after(), now.rule));
        }
        return shortest(sum);
    }

    /** The scale would otherwise depend on amounts that have since gone. */
    private static BigDecimal shortest(BigDecimal sum) {
        BigDecimal stripped = sum.stripTrailingZeros();
        return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
    }

    private BigDecimal amountOf(@Nullable Entry<K, V> entry, Function<? super V, ? extends @Nullable Number> amount) {
        Number number = entry == null ? null : amount.apply(entry.value);
        if (entry == null || number == null) {
            return BigDecimal.ZERO;
        }
        if (number instanceof Integer || number instanceof Long) {
            return BigDecimal.valueOf(number.longValue());
        }
        try {
            return number instanceof BigDecimal decimal ? decimal : new BigDecimal(number.toString());
        } catch (NumberFormatException notFinite) {
            throw new IllegalArgumentException(
                    "The entity with key " + entry.key + " has the amount " + number + ", which cannot be summed",
                    notFinite);
        }
    }
}
