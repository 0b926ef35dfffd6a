package org.cellrig.drivers.internal.stepfile;

import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The expressions of a step file's conditions: sums of products of numbers and variables. */
final class Expression {
  /** Stands for the step's time in ms, which a file asks for by a condition's type. */
  static final String STEP_TIME = "StepTimeMs";

  private static final Pattern FACTOR =
      Pattern.compile(
          "\\s*([-+*/]?)\\s*(\\d+\\.?\\d*|ChargeAh|DischargeAh|CycleIndex|User\\d+|"
              + STEP_TIME
              + ")\\s*");

  private Expression() {}

  /** Refuses one that holds anything else. */
  static void check(String expression) {
    evaluate(expression, variable -> 1);
  }

  static double evaluate(String expression, ToDoubleFunction<String> variables) {
    double sum = 0;
    double product = 0;
    Matcher next = FACTOR.matcher(expression);
    int from = 0;
    do {
      if (!next.region(from, expression.length()).lookingAt()
          || (from > 0 && next.group(1).isEmpty())) {
        throw new IllegalArgumentException("the expression '" + expression + "' is not emulated");
      }
      String word = next.group(2);
      double factor =
          Character.isDigit(word.charAt(0))
              ? Double.parseDouble(word)
              : variables.applyAsDouble(word);
      switch (next.group(1)) {
        case "*" -> product *= factor;
        case "/" -> product /= factor;
        default -> {
          sum += product;
          product = next.group(1).equals("-") ? -factor : factor;
        }
      }
      from = next.end();
    } while (from < expression.length());
    return sum + product;
  }
}
