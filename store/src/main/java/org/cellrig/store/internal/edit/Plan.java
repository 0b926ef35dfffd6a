package org.cellrig.store.internal.edit;

import java.util.List;
import java.util.function.Consumer;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.internal.sqlite.Database;

/**
 * An edit that has been checked against a study, and not yet made.
 *
 * @param text what it does, as a sentence for the study's record
 * @param cells those whose checkups it may change
 * @param movesData whether it moves or takes out recordings, and so needs the study to itself
 */
record Plan(
    String text,
    List<StoredRecording> recordings,
    List<String> cells,
    boolean movesData,
    Consumer<Database> work) {}
