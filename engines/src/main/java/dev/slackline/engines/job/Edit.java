package dev.slackline.engines.job;

import dev.slackline.engines.design.Editor;
import dev.slackline.engines.layout.Orientation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An ordinary edit, by name, as a user could ask for it. */
public sealed interface Edit {
    void applyTo(Editor editor);

    record Disconnect(String pin) implements Edit {
        @Override
        public void applyTo(Editor editor) {
            editor.disconnect(pin);
        }
    }

    record DeleteInstance(String instance) implements Edit {
        @Override
        public void applyTo(Editor editor) {
            editor.deleteInstance(instance);
        }
    }

    record DeleteNet(String net) implements Edit {
        @Override
        public void applyTo(Editor editor) {
            editor.deleteNet(net);
        }
    }

    record MakeNet(String net) implements Edit {
        @Override
        public void applyTo(Editor editor) {
            editor.makeNet(net);
        }
    }

    record MakeInstance(String instance, String cell) implements Edit {
        @Override
        public void applyTo(Editor editor) {
            editor.makeInstance(instance, cell);
        }
    }

    record ReplaceCell(String instance, String cell) implements Edit {
        @Override
        public void applyTo(Editor editor) {
            editor.replaceCell(instance, cell);
        }
    }

    record Connect(String pin, String net) implements Edit {
        @Override
        public void applyTo(Editor editor) {
            editor.connect(pin, net);
        }
    }

    /** A null die unassigns them. */
    record AssignDie(@Nullable String die, List<String> instances, List<String> ports) implements Edit {
        @Override
        public void applyTo(Editor editor) {
            editor.assignDie(die, instances, ports);
        }
    }

    /** To a lower left corner in µm. */
    record Move(String instance, double x, double y, Orientation orientation) implements Edit {
        @Override
        public void applyTo(Editor editor) {
            editor.move(instance, x, y, orientation.name());
        }
    }
}
