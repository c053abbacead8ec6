package sluice.store;

/**
 * Returns every slice to its initial value. A slice that has a handler for exactly this class decides for itself, so
 * {@code .on(Reset.class, (value, reset) -> value)} survives it. One whose reducer throws on it goes to its initial
 * value too. Dispatch it from any thread.
 */
public record Reset() implements Action {}
