/* Frames, lengths and strains in three dimensions, against closed forms. */
#include "support.h"

#include "model/space/strains.h"

static const ics_geometry tape = {.type = ICS_STACK, .strands = 1, .width = 4e-3, .thickness = 1e-6};
static const double cosine[] = {0, 0, 0.05}, sine[] = {0, 0.05}, lobed[] = {0.2, 0, 0.05, 0, 0.006},
                    bent[] = {0.03, 0, 0.004, 0.01, 0, 0, 0.003};
static const ics_fourier circle = {.x = {.each = cosine, .count = 3}, .y = {.each = sine, .count = 2}},
                         saddle = {{.each = lobed, .count = 5},
                                   {.each = bent, .count = 7},
                                   {.each = sine, .count = 2}};
static ics_arena arena;

static ics_geometry along(ics_path path)
{
    return (ics_geometry){
        .type = ICS_PATH, .path = path, .cable = &tape, .turns = 3, .turn_pitch = 1e-3, .pancakes = 1};
}

static ics_device lay(ics_geometry geometry)
{
    static ics_case c;
    c = (ics_case){.geometry = geometry, .material = {.scale.all = 1}, .sharing.length = NAN};
    ics_arena_reset(&arena);
    ics_device device;
    ics_error why = {""};
    if (ics_device_build(&c, &arena, &device, &why))
        fail_msg("%s", why.message);
    return device;
}

static double distance(ics_point a, ics_point b)
{
    return ics_length(ics_add(a, -1, b));
}

static void check_frames(const ics_pack *pack)
{
    const ics_vector place = {0.01, 0.02};
    const double step = 1e-7;
    uint64_t seed = 1;
    for (int i = 0; i < 300; i++) {
        const double u = i ? uniform(&seed, -1, 2) : 0;
        const ics_frame f = ics_pack_frame(pack, u), before = ics_pack_frame(pack, u - step),
                        after = ics_pack_frame(pack, u + step);
        const ics_point slope =
            ics_scaled(0.5 / step, ics_add(ics_in_frame(&after, place), -1, ics_in_frame(&before, place)));
        assert_near(distance(slope, ics_velocity(&f, place)), 0, 1e-6 * ics_length(slope));
        assert_near(ics_length(f.t), 1, 1e-6);
        assert_near(ics_length(f.n), 1, 1e-6);
        assert_near(ics_dot(f.t, f.n), 0, 1e-6);
        assert_near(distance(f.l, ics_cross(f.t, f.n)), 0, 1e-12);
        assert_near(distance(f.d_at, ics_scaled(ics_length(f.d_at), f.l)), 0, 1e-6 * ics_length(slope));
    }
}

TEST(frames_are_square_and_closed_and_have_their_own_derivatives)
{
    static const double rotation[] = {10, 20, -15};
    for (ics_frame_kind kind = ICS_CENTROID_FRAME; kind <= ICS_MINIMAL_FRAME; kind++) {
        ics_geometry coil = along((ics_path){.curve.fourier = &saddle});
        coil.frame = kind, coil.copies = 3, coil.stellarator_symmetry = true;
        coil.rotation = (ics_series){.each = rotation, .count = 3};
        const ics_device device = lay(coil);
        assert_int_equal(device.winding_count, 6);
        for (int w = 0; w < device.winding_count; w++)
            check_frames(&device.packs[w]);
        const ics_frame own = ics_pack_frame(device.packs, 0.3),
                        image = ics_pack_frame(device.packs + 1, 0.7);
        const ics_point at = ics_in_frame(&own, (ics_vector){0.01, 0.02});
        assert_near(
            distance(ics_in_frame(&image, (ics_vector){-0.01, 0.02}), (ics_point){at.x, -at.y, -at.z}), 0,
            1e-12);
    }
}

TEST(the_minimal_frame_twists_evenly)
{
    ics_geometry coil = along((ics_path){.curve.fourier = &saddle});
    coil.frame = ICS_MINIMAL_FRAME;
    const ics_device device = lay(coil);
    const ics_frame first = ics_pack_frame(device.packs, 0);
    for (int i = 1; i < 100; i++) {
        const ics_frame f = ics_pack_frame(device.packs, i / 100.0);
        assert_near(ics_dot(f.d_t, f.n), ics_dot(first.d_t, first.n), 1e-4);
    }
}

TEST(a_turned_circle_is_a_cone)
{
    for (int degrees = 0; degrees <= 90; degrees += 30) {
        ics_geometry coil = along((ics_path){.curve.fourier = &circle});
        coil.rotation.all = degrees;
        const ics_device device = lay(coil);
        const double out = 1e-3 * cos(degrees * ICS_DEGREE);
        for (int s = 0; s < 3; s++)
            assert_near(device.strand[s].length, 2 * ICS_PI * (0.05 + (s - 1) * out), 1e-9);
        double bend, twist;
        ics_find_strains(&device, &bend, &twist);
        assert_near(bend, sin(degrees * ICS_DEGREE) * 2e-3 / (0.05 - out), 1e-7);
        assert_near(twist, 0, 1e-15);
    }
}

TEST(a_rocking_tape_twists_at_its_rate_of_rotation)
{
    static const double rotation[] = {0, 30};
    ics_geometry coil = along((ics_path){.curve.fourier = &circle});
    coil.turns = 1, coil.rotation = (ics_series){.each = rotation, .count = 2};
    const ics_device device = lay(coil);
    double bend, twist;
    ics_find_strains(&device, &bend, &twist);
    assert_near(bend, 0.5 * 2e-3 / 0.05, 1e-7);
    assert_near(twist, pow(30 * ICS_DEGREE / 0.05 * 4e-3, 2) / 12, 1e-10);
}

TEST(named_shapes_and_splines_have_their_lengths)
{
    /* With k = 1/2 the D is 2 pi k r0 (I0(k) + I1(k)) long. */
    const ics_path dee = {ICS_PRINCETON_D, .inner_radius = exp(-0.5), .outer_radius = exp(0.5)},
                   box = {ICS_ROUNDED_POLYGON, .sides = 4,    .radius = NAN,
                          .width = 0.2,        .height = 0.1, .corner_radius = 0.02},
                   six = {ICS_ROUNDED_POLYGON, .sides = 6,    .radius = 0.1,
                          .width = NAN,        .height = NAN, .corner_radius = 0.02};
    ics_point points[65];
    for (int i = 0; i <= 64; i++)
        points[i] = (ics_point){cos(i * ICS_PI / 32), 0, sin(i * ICS_PI / 32)};
    const ics_path paths[] = {dee, box, six, {.curve = {.points = points, .point_count = 65}}};
    const double lengths[] = {ICS_PI * (1.0634833707413236 + 0.2578943053908963), 0.44 + 0.04 * ICS_PI,
                              0.96 * tan(ICS_PI / 6) + 0.04 * ICS_PI, 2 * ICS_PI};
    for (int i = 0; i < ICS_COUNT(paths); i++) {
        const ics_device device = lay(along(paths[i]));
        for (int s = 0; s < 3; s++)
            assert_near(device.strand[s].length, lengths[i] + 2e-3 * ICS_PI * (s - 1), 1e-6 * lengths[i]);
    }
}

TEST(racetracks_and_helices_have_their_lengths)
{
    ics_device device = lay((ics_geometry){ICS_COIL, .cable = &tape, .inner_radius = 0.02, .turns = 1,
                                           .pancakes = 1, .straight = 0.1});
    assert_true(device.space == ICS_RACETRACKS && !device.ring);
    assert_near(device.strand->length, 0.2 + 0.04 * ICS_PI, 1e-15);
    check_frames(device.packs);
    const ics_frame end = ics_pack_frame(device.packs, 0.75);
    assert_near(distance(ics_in_frame(&end, device.tapes->centre), (ics_point){0, 0, -0.07}), 0, 1e-15);

    device = lay((ics_geometry){ICS_CORC, .strands = 2, .width = 4e-3, .thickness = 1e-6, .gap = 1e-3,
                                .lay_angle = NAN, .even_layers = 3, .core_radius = 2.5e-3, .spacing = 2e-4});
    assert_int_equal(device.strands, 6);
    for (int k = 0; k < 3; k++) {
        assert_near(device.strand[device.helices[k].first_strand].length,
                    2 * ICS_PI * (2.6e-3 + k * 2e-4) / 0.01, 1e-12);
        assert_true((device.helices[k].pitch < 0) == k % 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_are_square_and_closed_and_have_their_own_derivatives),
        cmocka_unit_test(the_minimal_frame_twists_evenly),
        cmocka_unit_test(a_turned_circle_is_a_cone),
        cmocka_unit_test(a_rocking_tape_twists_at_its_rate_of_rotation),
        cmocka_unit_test(named_shapes_and_splines_have_their_lengths),
        cmocka_unit_test(racetracks_and_helices_have_their_lengths),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    ics_arena_free(&arena);
    return failed;
}
