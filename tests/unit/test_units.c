#include "support.h"

#include "input/text/units.h"

TEST(quantities_convert_to_the_double_that_si_text_gives)
{
    static const struct {
        const char *text;
        dimension of;
        double value;
    } samples[] = {{"1.8 mm", DIM_LENGTH, 0.0018},
                   {"1um", DIM_LENGTH, 1e-6},
                   {" 2.5 µm ", DIM_LENGTH, 2.5e-6},
                   {"1.1e-3 km", DIM_LENGTH, 1.1},
                   {"4e-3", DIM_LENGTH, 0.004},
                   {"35 mT", DIM_FLUX_DENSITY, 0.035},
                   {"2 kG", DIM_FLUX_DENSITY, 0.2},
                   {"4.75 MA/cm²", DIM_CURRENT_DENSITY, 4.75e10},
                   {"3 A mm-2", DIM_CURRENT_DENSITY, 3e6},
                   {"3 GA/m^2", DIM_CURRENT_DENSITY, 3e9},
                   {"2 A/4mm", DIM_CURRENT_PER_LENGTH, 500},
                   {"350 A/cm-w", DIM_CURRENT_PER_LENGTH, 35000},
                   {"1 uV/cm", DIM_ELECTRIC_FIELD, 1e-4},
                   {"200 nΩ", DIM_RESISTANCE, 2e-7},
                   {"3 mohm", DIM_RESISTANCE, 3e-3},
                   {"-196.15 °C", DIM_TEMPERATURE, 77},
                   {"-30°", DIM_ANGLE, -30},
                   {"80 %", DIM_NONE, 0.8},
                   {"50 mT", DIM_ANY, 0.05}};
    for (int i = 0; i < ICS_COUNT(samples); i++) {
        double value = NAN;
        assert_int_equal(quantity_parse(samples[i].text, samples[i].of, &value, NULL), ICS_OK);
        assert_near(value, samples[i].value, 0);
    }
}

TEST(doubtful_lengths_are_refused)
{
    static const char *const texts[] = {"",    "mm",    "1,8 mm", "1.8 mT",  "1.8 mmm", "1 m m", "1e999 m",
                                        "nan", "inf m", "0x10 m", "1 000 m", "1.2.3 m", "1 m/",  "1 °C/m"};
    for (int i = 0; i < ICS_COUNT(texts); i++) {
        double value;
        assert_int_equal(quantity_parse(texts[i], DIM_LENGTH, &value, NULL), ICS_INPUT_ERROR);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(quantities_convert_to_the_double_that_si_text_gives),
                                       cmocka_unit_test(doubtful_lengths_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
