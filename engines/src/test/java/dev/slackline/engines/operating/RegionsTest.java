package dev.slackline.engines.operating;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.variation.OperatingPoint;
import dev.slackline.engines.variation.Region;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegionsTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void findsWhatAScanOfEveryEditFinds(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        List<Region> edits = new ArrayList<>();
        Regions regions = Regions.EMPTY;
        for (int edit = 0; edit < 40 * seed + 1; edit++) {
            int left = random.nextInt(30) - 10;
            int bottom = random.nextInt(30);
            int most = random.nextInt(10) == 0 ? 40 : 4;
            Region.Box box = edit > 0 && random.nextInt(3) == 0
                    ? edits.get(random.nextInt(edit)).box()
                    : new Region.Box(left, bottom, left + random.nextInt(1, most), bottom + random.nextInt(1, most));
            edits.add(new Region(
                    box, OperatingPoint.of(name -> random.nextBoolean() ? random.nextDouble(0.5, 1) : null)));
            regions = regions.with(List.of(edits.get(edit)));
        }
        for (int x = -12; x < 45; x++) {
            for (int y = -2; y < 45; y++) {
                OperatingPoint expected = OperatingPoint.UNSET;
                for (Region edit : edits) {
                    expected = edit.box().holds(x, y) ? edit.point().over(expected) : expected;
                }
                assertThat(regions.at(x, y)).isEqualTo(expected);
            }
        }
        assertThat(regions.with(edits).all()).isEqualTo(regions.all());
    }
}
