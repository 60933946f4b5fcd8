/* After each random frame, a screen that is updated only from the damage equals the model's. */
#include "commands.h"
#include "failing.h"
#include "rig.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

enum {
    PLAYERS = 3,
    COMMANDS_MAX = 120,
};

struct player {
    struct client client;
    struct game *game;
    int index, count;
    uid_t user;
    struct state state, sent;
    struct command commands[COMMANDS_MAX];
};

struct game {
    uint64_t seed;
    struct scene_config config;
    bool saved;
    bool overlapping; /* painters do not wait for each other's frames */
    bool failing;     /* an allocation may fail */
    int applied, refused, starved;
    struct rig rig;
    struct store store;
    struct model model;
    struct workspace workspace;
    struct player players[PLAYERS];
};

static bool chance(struct game *game, uint32_t one_in)
{
    return random_next(&game->seed) % one_in == 0;
}

static void check_layers(struct game *game)
{
    int order[MODEL_LAYERS], count = model_order(&game->model, order);
    struct layer_info info;
    for (int i = 0; i < count; i++) {
        const struct model_layer *layer = &game->model.layers[order[i]];
        assert_true(scene_layer_at(game->rig.scene, i, &info));
        assert_string_equal(info.name, model_names[order[i]]);
        assert_memory_equal(&info.box, &layer->box, sizeof info.box);
        assert_true(info.z == layer->z && info.opacity == layer->opacity);
        assert_true(info.visible == layer->visible && info.kept == layer->kept);
        assert_true(i == 0 || info.owner == layer->owner);
    }
    assert_false(scene_layer_at(game->rig.scene, count, &info));
}

static void check(struct game *game)
{
    static uint32_t expected[MODEL_PIXELS];
    struct rig *rig = &game->rig;
    check_layers(game);
    rig_show(rig);
    model_compose(&game->model, expected);
    for (int i = 0; i < rig->width * rig->height; i++)
        if (rig->screen[i] != expected[i])
            fail_msg("after frame %d, (%d, %d) is %08x, not %08x", game->applied, i % rig->width,
                     i / rig->width, rig->screen[i], expected[i]);
    assert_int_equal(rig_stats(rig).tags, model_count_tags(&game->model));
    for (int i = game->applied % 37; i < rig->width * rig->height; i += 37) {
        struct layer_info layer;
        const char *tag;
        uint32_t number;
        scene_hit(rig->scene, i % rig->width, i / rig->width, &layer, &tag);
        int index = model_hit(&game->model, i % rig->width, i / rig->width, &number);
        assert_string_equal(layer.name, model_names[index]);
        assert_int_equal(strtoul(tag, NULL, 10), number);
    }
}

static bool is_starved(struct game *game, const struct fault *fault)
{
    bool starved = fault->kind == FAULT_MEMORY || fault->kind == FAULT_SYSTEM;
    assert_true(!starved || game->failing);
    game->starved += starved;
    return starved;
}

static void frame_ended(struct client *client)
{
    struct player *player = (struct player *)client;
    struct game *game = player->game;
    if (!client->refused || !is_starved(game, &client->refusal.fault)) {
        int countdown = atomic_exchange(&failing_countdown, 0);
        int blamed = model_commit(&game->model, player->commands, player->count, player->index,
                                  player->user, &game->workspace);
        failing_countdown = countdown;
        assert_int_equal(client->refused ? (int)client->refusal.mark : -1, blamed);
    }
    game->applied += !client->refused;
    game->refused += client->refused;
    check(game);
}

static void join(struct game *game, int index)
{
    struct player *player = &game->players[index];
    player->game = game;
    player->index = index;
    player->user = index == PLAYERS - 1 ? 0 : USER;
    while (!client_try_init(&player->client, &game->rig, player->user))
        assert_true(is_starved(game, &game->rig.fault));
    player->client.ended = frame_ended;
    state_init(&player->state);
    player->sent = player->state;
}

static void leave(struct game *game, int index)
{
    client_finish(&game->players[index].client);
    model_leave(&game->model, index);
    check(game);
}

static void open_game(struct game *game)
{
    while (!rig_try_init(&game->rig, game->config, game->saved ? &game->store : NULL)) {
        assert_true(is_starved(game, &game->rig.fault));
        rig_finish(&game->rig);
    }
    int stored = game->store.count;
    if (stored)
        assert_int_equal(rig_restore(&game->rig), stored);
    for (int i = 0; i < PLAYERS; i++)
        join(game, i);
    check(game);
}

static void close_game(struct game *game)
{
    for (int i = 0; i < PLAYERS; i++)
        leave(game, i);
    rig_finish(&game->rig);
}

/* Mostly one that the player may use, so that most frames are applied. */
static int pick_layer(struct game *game, const struct player *player, const bool *exists)
{
    int index = random_between(&game->seed, 0, MODEL_LAYERS - 1);
    bool usable = exists[index] && (!game->model.layers[index].exists ||
                                    game->model.layers[index].owner == player->user);
    return usable || chance(game, 20) ? index : 0;
}

/* Frames that overlap in time take effect in some order, which the model takes to be that of their
 * ends. Two cases are left out in which the order of their starts would be as right: a change that
 * changes nothing yet, and a fill over a tag that another frame draws on elsewhere. */
static void make_command(struct game *game, struct player *player, struct command *command,
                         bool *exists)
{
    if (chance(game, 8)) {
        int layer = game->overlapping ? player->index + 1
                                      : random_between(&game->seed, 1, MODEL_LAYERS - 1);
        command_change(command, layer, &game->seed);
        if (!exists[layer] && !chance(game, 20))
            command->change.kind = LAYER_CREATE;
        exists[layer] = command->change.kind != LAYER_REMOVE;
        const struct model_layer *now = &game->model.layers[layer];
        if (!now->exists || now->owner == player->user || chance(game, 10))
            return;
    }
    if (chance(game, 4) || !exists[player->state.layer])
        player->state.layer = pick_layer(game, player, exists);
    state_stir(&player->state, &game->seed);
    command_draw(command, &player->state, &game->seed);
    if (game->overlapping && command->shape.kind == SHAPE_RECT && !command->state.tag)
        command->state.tag = 1;
}

static void play_frame(struct game *game, struct player *player)
{
    bool exists[MODEL_LAYERS];
    for (int i = 0; i < MODEL_LAYERS; i++)
        exists[i] = game->model.layers[i].exists;
    player->count = random_between(&game->seed, 0, chance(game, 30) ? COMMANDS_MAX : 6);
    for (int i = 0; i < player->count; i++) {
        struct painter *painter = player->client.painter;
        make_command(game, player, &player->commands[i], exists);
        painter_set_mark(painter, i);
        if (!command_record(&player->commands[i], painter, &player->sent, &game->rig.fault)) {
            assert_true(is_starved(game, &game->rig.fault));
            painter_discard(painter);
            return;
        }
    }
    if (chance(game, 40))
        painter_discard(player->client.painter);
    else
        client_start(&player->client);
}

static void resize(struct game *game)
{
    game->config.width = random_between(&game->seed, MODEL_WIDTH - 30, MODEL_WIDTH);
    game->config.height = random_between(&game->seed, MODEL_HEIGHT - 30, MODEL_HEIGHT);
    game->model.layers[0].box = box_at(0, 0, game->config.width, game->config.height);
}

static void play_turn(struct game *game)
{
    int index = random_between(&game->seed, 0, PLAYERS - 1);
    struct player *player = &game->players[index];
    if (chance(game, 40)) {
        leave(game, index);
        join(game, index);
    } else if (chance(game, 50)) {
        resize(game);
        while (!rig_resize(&game->rig, game->config.width, game->config.height))
            assert_true(is_starved(game, &game->rig.fault));
    } else if (game->saved && !game->failing && chance(game, 30)) {
        close_game(game);
        resize(game);
        open_game(game);
    }
    client_wait(&player->client);
    play_frame(game, player);
    if (!game->overlapping)
        client_wait(&player->client);
    check(game);
}

static void play(struct game *game, int turns, int failing_call)
{
    game->config.width = MODEL_WIDTH - 20;
    game->config.height = MODEL_HEIGHT - 20;
    game->config.max_wait = UINT64_C(1) << 50;
    model_init(&game->model, game->config.width, game->config.height);
    assert_true(workspace_init(&game->workspace, &game->rig.fault));
    failing_countdown = failing_call;
    open_game(game);
    for (int i = 0; i < turns; i++)
        play_turn(game);
    close_game(game);
    store_finish(&game->store);
    workspace_finish(&game->workspace);
    assert_int_equal(failing_mapped, 0);
}

static void play_seed(uint64_t seed, int threads, uint64_t heavy_cost, bool saved, bool overlapping)
{
    static struct game game;
    game = (struct game){
        seed, {.threads = threads, .heavy_cost = heavy_cost}, saved, .overlapping = overlapping};
    play(&game, 600, 0);
    assert_in_range(game.applied, 300, 600);
    assert_in_range(game.refused, 5, 300);
}

static void light_frames(void **state)
{
    (void)state;
    play_seed(1, 1, NONE_HEAVY, false, false);
    play_seed(2, 3, NONE_HEAVY, true, false);
}

static void heavy_frames(void **state)
{
    (void)state;
    play_seed(3, 1, ALL_HEAVY, true, false);
    play_seed(4, 2, ALL_HEAVY, false, false);
}

static void light_frames_among_heavy_ones(void **state)
{
    (void)state;
    play_seed(5, 2, 8000, true, true);
    play_seed(6, 1, 2000, false, true);
}

/* The model always draws with the portable tier. */
static void every_tier(void **state)
{
    (void)state;
    for (enum simd_tier tier = SIMD_NONE; tier < SIMD_TIER_COUNT; tier++) {
        rig_tier = simd_name(tier);
        if (simd_is_usable(tier))
            play_seed(8 + tier, 2, 8000, false, false);
    }
    rig_tier = NULL;
}

static int open_fds(void)
{
    int count = 0;
    for (int fd = 0; fd < 256; fd++)
        count += fcntl(fd, F_GETFD) >= 0;
    return count;
}

static void each_allocation_fails_in_turn(void **state)
{
    (void)state;
    static struct game game;
    int fds = open_fds(), starved = 0;
    for (int call = 1; failing_countdown == 0; call++) {
        game = (struct game){7, {.threads = 2, .heavy_cost = 8000}, true, .failing = true};
        play(&game, 14, call);
        assert_int_equal(open_fds(), fds);
        starved += game.starved;
    }
    failing_countdown = 0;
    assert_in_range(starved, 40, 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(light_frames),
        cmocka_unit_test(heavy_frames),
        cmocka_unit_test(light_frames_among_heavy_ones),
        cmocka_unit_test(every_tier),
        cmocka_unit_test(each_allocation_fails_in_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
