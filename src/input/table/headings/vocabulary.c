#include "input/table/headings/vocabulary.h"

#include <stdbool.h>
#include <string.h>

enum { LONGEST_RUN = 48 };

// NOLINTBEGIN(bugprone-suspicious-missing-comma): the long lists run over several lines
static const char *const spellings[WORD_KINDS] = {
    [WORD_FIELD] =
        "field fields flux induction bfield hfield uoh feld magnetfeld flussdichte champ campo поле "
        "磁场 磁場 磁界 자기장",
    [WORD_B] = "b h ba ha bper",
    [WORD_ANGLE] = "angle angles ang theta phi угол 角度 각도",
    [WORD_DEGREE] = "deg degree degrees",
    [WORD_TEMPERATURE] =
        "temperature temperatures temp temperatur température temperatura температура 温度 온도",
    [WORD_T] = "t",
    [WORD_EXPONENT] = "exponent n值 n値",
    [WORD_N] = "n",
    [WORD_VALUE] = "value values val factor index wert",
    [WORD_IC] = "ic ics icw icr 临界电流 臨界電流",
    [WORD_JC] = "jc j je jeng jce",
    [WORD_CURRENT] = "current currents curr i strom courant corriente",
    [WORD_CRITICAL] = "critical crit kritischer critique",
    [WORD_DENSITY] = "density dens 密度",
    [WORD_SHEET] = "sheet kc icw linear",
    [WORD_PER] = "per",
    [WORD_WIDTH] = "width w wide",
    [WORD_ENGINEERING] = "engineering eng je jeng jce overall",
    [WORD_RATIO] =
        "ratio normalised normalized norm relative rel reduced retention fraction arb arbitrary au pu "
        "unitless dimensionless scaled",
    [WORD_LIFT] = "lift lf",
    [WORD_LOG] = "log logarithm",
    [WORD_LOG10] = "log10 lg",
    [WORD_LN] = "ln loge",
    [WORD_PARALLEL] = "parallel par para parr prl prll tangential",
    [WORD_IN_PLANE] = "inplane",
    [WORD_PERPENDICULAR] = "perpendicular perp bper senkrecht",
    [WORD_NORMAL] = "normal normale",
    [WORD_C] = "c caxis",
    [WORD_AXIS] = "axis",
    [WORD_PLANE] = "plane planes ab surface face ebene bandebene elevation grazing",
    [WORD_TAPE] = "tape sample film conductor substrate",
    [WORD_FROM] = "from to wrt between off against respect zur",
    [WORD_SELF_FIELD] = "sf selffield",
    [WORD_SET] = "set setpoint setting nominal target",
    [WORD_SECONDARY] = "hall phi",
    [WORD_ERROR] = "error errors err std stdev stddev stderr sd sigma uncertainty uncert unc delta deviation "
                   "variance dic djc db dt",
    [WORD_OTHER] = "tc bc hc birr hirr bk time rate drift offset step voltage electric count counter number "
                   "turns azimuth azimuthal phase",
    [WORD_ARITHMETIC] =
        "squared square sqrt root cubed inverse reciprocal times divided multiplied half twice "
        "double minus plus difference change loss drop degradation derivative cos sin",
    [WORD_LABEL] = "sample specimen batch run id lot piece dataset",
    [WORD_HARMLESS] =
        "peak central centre center incident incidence stepper encoder vti creep ec uv stable controller "
        "coil solenoid superconductive sampled digital analog analogue thermometer thermocouple diode heater "
        "original new old best reference ref spec vendor manufacturer datasheet resistive inductive pulsed "
        "applied appl app external ext background magnetic magn mag magnet magnitude strength intensity "
        "amplitude "
        "absolute abs total measured meas measurement experimental experiment exp actual reading read "
        "readback "
        "recorded raw data corrected corr calibrated calculated calc computed simulated sim model fit fitted "
        "interpolated smoothed extracted estimated derived digitised digitized final mean average averaged "
        "avg ave "
        "median minimum min maximum max typical local transport dc criterion criteria unit units power law "
        "orientation direction rotation rotator rotor rotating tilt polar position pos stage holder probe "
        "sensor "
        "bath cryostat cernox goniometer motor operating operation test scan sweep series curve dependence "
        "function point wire strand bridge layer superconductor superconducting coated virgin initial before "
        "after "
        "down increasing decreasing left right top bottom front back inner outer full whole default main "
        "hts rebco ybco gdbco eubco bscco superpower superox sunam fujikura amsc theva bruker shanghai sst "
        "faraday swcc sumitomo metox robinson nitrogen helium liquid lhe mu alpha mf mfh comp var col column "
        "magnétique magnético appliqué angelegtes 外加 施加 印加 应用 测量 測定",
    [WORD_FILLER] = "a an the of at in on for and or with vs versus as by is no nr up sc op der de du "
                    "d e f g l o p q r s u v x y z",
};
// NOLINTEND(bugprone-suspicious-missing-comma)

/* Adds each word that starts at `at` to the readings that end after it. */
static void extend(const char *letters, size_t length, size_t at, word_set *reached)
{
    word_set earlier[LONGEST_RUN + 1];
    memcpy(earlier, reached, sizeof earlier);
    for (word_kind kind = 0; kind < WORD_KINDS; kind++)
        for (const char *word = spellings[kind]; *word; word += *word == ' ') {
            size_t size = 1;
            while (word[size] && word[size] != ' ')
                size++;
            const bool whole = size == length;
            /* Short words would spell anything, so they join others only as symbols: Bapp, IcMeas, setT. */
            const bool joins =
                kind != WORD_FILLER && (size > 2 ||
                                        (size == 2 && kind != WORD_OTHER && kind != WORD_ERROR &&
                                         kind != WORD_B && kind != WORD_RATIO && kind != WORD_LIFT) ||
                                        (size == 1 && length > 3 && (at == 0 || at + 1 == length)));
            if ((*word | 0x20) == (letters[at] | 0x20) && at + size <= length && (whole || joins) &&
                !strncasecmp(letters + at, word, size) && !earlier[at + size])
                reached[at + size] |= reached[at] | (word_set)1 << kind;
            word += size;
        }
}

word_set vocabulary_find(const char *letters, size_t length)
{
    word_set reached[LONGEST_RUN + 1] = {0};
    if (!length || length > LONGEST_RUN)
        return 0;
    /* The reading with the longest last word is taken, so a whole word beats any that it is made of. */
    for (size_t at = 0; at < length && !reached[length]; at++)
        if (!at || reached[at])
            extend(letters, length, at, reached);
    return reached[length];
}
