package org.cellrig.store.files.internal.following;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What a person should hear of a channel's files, each thing once. Any thread may use it. */
final class Notices {
  private static final int REMEMBERED = 10_000;

  private final Set<String> said = new HashSet<>();
  private final List<String> unheard = new ArrayList<>();

  /** Says this, unless something with the same subject has been said. */
  synchronized void say(String subject, String text) {
    if (said.size() == REMEMBERED) {
      said.clear();
    }
    if (said.add(subject) && unheard.size() < REMEMBERED) {
      unheard.add(text);
    }
  }

  synchronized List<String> take() {
    List<String> taken = List.copyOf(unheard);
    unheard.clear();
    return taken;
  }
}
