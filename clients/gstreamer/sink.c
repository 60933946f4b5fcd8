/* rasterdsink: the GStreamer element and its properties. GstBaseSink keeps time and drops the
 * frames that are late. */
#include <gst/video/gstvideosink.h>

#include "presenter.h"

#define DEFAULT_LAYER "video"

enum {
    DEFAULT_Z = -1
};

enum property {
    PROPERTY_SOCKET = 1,
    PROPERTY_LAYER,
    PROPERTY_BOX,
    PROPERTY_Z,
    PROPERTY_FIT,
    PROPERTY_KEEP,
};

G_DECLARE_FINAL_TYPE(GstRasterdSink, gst_rasterd_sink, GST, RASTERD_SINK, GstVideoSink)

struct _GstRasterdSink { /* NOLINT: GObject chooses the name */
    GstVideoSink parent;
    GstVideoInfo info; /* of the current caps; for the streaming thread */

    /* The object's lock guards these. The streaming thread needs none for `presenter`, which
     * changes only while that thread does not run. */
    struct presenter *presenter; /* NULL while the element is stopped */
    char *socket, *layer, *box;
    struct layout layout;
    bool keep;
};

G_DEFINE_TYPE(GstRasterdSink, gst_rasterd_sink, GST_TYPE_VIDEO_SINK) /* NOLINT: GObject's casts */

/* Posts the error, if there is one, and frees it. */
static GstFlowReturn sink_report(GstRasterdSink *sink, GError *error)
{
    if (!error)
        return GST_FLOW_OK;
    gst_element_message_full(GST_ELEMENT(sink), GST_MESSAGE_ERROR, error->domain, error->code,
                             g_strdup(error->message), NULL, __FILE__, GST_FUNCTION, __LINE__);
    g_error_free(error);
    return GST_FLOW_ERROR;
}

/* Reads the text of `box` into the layout. The caller holds the lock. */
static GError *sink_parse_box(GstRasterdSink *sink)
{
    const char *problem = layout_parse_box(sink->box, &sink->layout.box);
    return !problem ? NULL
                    : g_error_new(GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
                                  "The box is \"%s\", but %s", sink->box, problem);
}

static void sink_set_text(char **text, const GValue *value)
{
    g_free(*text);
    *text = g_value_dup_string(value);
}

static void sink_set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    GstRasterdSink *sink = GST_RASTERD_SINK(object);
    g_autoptr(GError) error = NULL;
    GST_OBJECT_LOCK(sink);
    switch (id) {
    case PROPERTY_SOCKET:
        sink_set_text(&sink->socket, value);
        break;
    case PROPERTY_LAYER:
        sink_set_text(&sink->layer, value);
        break;
    case PROPERTY_BOX:
        sink_set_text(&sink->box, value);
        break;
    case PROPERTY_Z:
        sink->layout.z = g_value_get_int(value);
        break;
    case PROPERTY_FIT:
        sink->layout.fit = (enum fit)g_value_get_enum(value);
        break;
    case PROPERTY_KEEP:
        sink->keep = g_value_get_boolean(value);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
    }
    if (sink->presenter && id == PROPERTY_BOX)
        error = sink_parse_box(sink);
    if (sink->presenter && !error && (id == PROPERTY_BOX || id == PROPERTY_Z || id == PROPERTY_FIT))
        presenter_set_layout(sink->presenter, sink->layout);
    GST_OBJECT_UNLOCK(sink);
    if (error)
        GST_ELEMENT_WARNING(sink, RESOURCE, SETTINGS, ("%s", error->message), (NULL));
}

static void sink_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    GstRasterdSink *sink = GST_RASTERD_SINK(object);
    GST_OBJECT_LOCK(sink);
    switch (id) {
    case PROPERTY_SOCKET:
        g_value_set_string(value, sink->socket);
        break;
    case PROPERTY_LAYER:
        g_value_set_string(value, sink->layer);
        break;
    case PROPERTY_BOX:
        g_value_set_string(value, sink->box);
        break;
    case PROPERTY_Z:
        g_value_set_int(value, sink->layout.z);
        break;
    case PROPERTY_FIT:
        g_value_set_enum(value, (int)sink->layout.fit);
        break;
    case PROPERTY_KEEP:
        g_value_set_boolean(value, sink->keep);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
    }
    GST_OBJECT_UNLOCK(sink);
}

static bool sink_start(GstRasterdSink *sink)
{
    GST_OBJECT_LOCK(sink);
    GError *error = sink_parse_box(sink);
    if (!error)
        sink->presenter = presenter_start(sink->socket, sink->layer ? sink->layer : DEFAULT_LAYER,
                                          sink->layout, &error);
    GST_OBJECT_UNLOCK(sink);
    return sink_report(sink, error) == GST_FLOW_OK;
}

static void sink_stop(GstRasterdSink *sink)
{
    GST_OBJECT_LOCK(sink);
    struct presenter *presenter = g_steal_pointer(&sink->presenter);
    bool keep = sink->keep;
    GST_OBJECT_UNLOCK(sink);
    if (presenter)
        presenter_stop(presenter, keep);
}

/* The connection lasts for one stream, so that the socket and the layer can be set between two. */
static GstStateChangeReturn sink_change_state(GstElement *element, GstStateChange change)
{
    GstRasterdSink *sink = GST_RASTERD_SINK(element);
    bool starts = change == GST_STATE_CHANGE_READY_TO_PAUSED;
    if (starts && !sink_start(sink))
        return GST_STATE_CHANGE_FAILURE;
    GstStateChangeReturn result =
        GST_ELEMENT_CLASS(gst_rasterd_sink_parent_class)->change_state(element, change);
    if (change == GST_STATE_CHANGE_PAUSED_TO_READY ||
        (starts && result == GST_STATE_CHANGE_FAILURE))
        sink_stop(sink);
    return result;
}

static gboolean sink_set_flushing(GstBaseSink *base, bool flushing)
{
    GstRasterdSink *sink = GST_RASTERD_SINK(base);
    GST_OBJECT_LOCK(sink);
    if (sink->presenter)
        presenter_set_flushing(sink->presenter, flushing);
    GST_OBJECT_UNLOCK(sink);
    return TRUE;
}

static gboolean sink_unlock(GstBaseSink *base)
{
    return sink_set_flushing(base, true);
}

static gboolean sink_unlock_stop(GstBaseSink *base)
{
    return sink_set_flushing(base, false);
}

static gboolean sink_set_caps(GstBaseSink *base, GstCaps *caps)
{
    GstRasterdSink *sink = GST_RASTERD_SINK(base);
    if (!gst_video_info_from_caps(&sink->info, caps))
        return FALSE;
    if (!surface_knows_matrix(&sink->info))
        GST_ELEMENT_WARNING(sink, STREAM, FORMAT,
                            ("The video is neither BT.601 nor BT.709, so its colours will be off"),
                            (NULL));
    return TRUE;
}

/* With the video meta, a decoder can hand over its padded frames without copying them. */
static gboolean sink_propose_allocation(GstBaseSink *base, GstQuery *query)
{
    (void)base;
    gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, NULL);
    return TRUE;
}

static GstFlowReturn sink_show_frame(GstVideoSink *video, GstBuffer *buffer)
{
    GstRasterdSink *sink = GST_RASTERD_SINK(video);
    GError *error = NULL;
    presenter_show(sink->presenter, &sink->info, buffer, &error);
    return sink_report(sink, error);
}

/* The end of the stream is announced only once its last frame is on the screen. */
static GstFlowReturn sink_wait_event(GstBaseSink *base, GstEvent *event)
{
    GstRasterdSink *sink = GST_RASTERD_SINK(base);
    GError *error = NULL;
    if (GST_EVENT_TYPE(event) == GST_EVENT_EOS && !presenter_drain(sink->presenter, &error))
        return sink_report(sink, error);
    return GST_BASE_SINK_CLASS(gst_rasterd_sink_parent_class)->wait_event(base, event);
}

static void sink_finalize(GObject *object)
{
    GstRasterdSink *sink = GST_RASTERD_SINK(object);
    g_free(sink->socket);
    g_free(sink->layer);
    g_free(sink->box);
    G_OBJECT_CLASS(gst_rasterd_sink_parent_class)->finalize(object);
}

static void gst_rasterd_sink_init(GstRasterdSink *sink)
{
    sink->layer = g_strdup(DEFAULT_LAYER);
    sink->layout.z = DEFAULT_Z;
    sink->keep = true;
}

static void sink_install_properties(GObjectClass *object)
{
    static const GEnumValue fits[] = {
        {FIT_CONTAIN, "Show all of the video, with black bars", "contain"},
        {FIT_COVER, "Fill the box, and cut the video to it", "cover"},
        {FIT_STRETCH, "Fill the box, and change the proportions", "stretch"},
        {0},
    };
    const GParamFlags plain = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;
    const GParamFlags at_start = plain | GST_PARAM_MUTABLE_READY;
    const GParamFlags live = plain | GST_PARAM_MUTABLE_PLAYING;
    GParamSpec *specs[] = {
        [PROPERTY_SOCKET] = g_param_spec_string(
            "socket", "Socket",
            "The daemon's socket; by default $RASTERD_SOCKET, the user's own or the system's", NULL,
            at_start),
        [PROPERTY_LAYER] = g_param_spec_string("layer", "Layer", "The name of the video's layer",
                                               DEFAULT_LAYER, at_start),
        [PROPERTY_BOX] = g_param_spec_string(
            "box", "Box", "The layer's place as X,Y,W,H; by default the whole screen", NULL, live),
        [PROPERTY_Z] = g_param_spec_int(
            "z", "Z", "Higher layers cover lower ones, and other layers start at 1", G_MININT,
            G_MAXINT, DEFAULT_Z, live),
        [PROPERTY_FIT] =
            g_param_spec_enum("fit", "Fit", "How the video fills a box of other proportions",
                              g_enum_register_static("GstRasterdFit", fits), FIT_CONTAIN, live),
        [PROPERTY_KEEP] = g_param_spec_boolean(
            "keep", "Keep", "Leave the last frame on the screen when the pipeline stops", TRUE,
            live),
    };
    g_object_class_install_properties(object, G_N_ELEMENTS(specs), specs);
}

static void gst_rasterd_sink_class_init(GstRasterdSinkClass *class)
{
    static GstStaticPadTemplate pad = GST_STATIC_PAD_TEMPLATE(
        "sink", GST_PAD_SINK, GST_PAD_ALWAYS,
        GST_STATIC_CAPS("video/x-raw, format = (string) " SURFACE_FORMATS
                        ", width = (int) [ 1, 16384 ], height = (int) [ 1, 16384 ]"
                        ", framerate = " GST_VIDEO_FPS_RANGE));
    GObjectClass *object = G_OBJECT_CLASS(class);
    object->set_property = sink_set_property;
    object->get_property = sink_get_property;
    object->finalize = sink_finalize;
    sink_install_properties(object);

    GST_ELEMENT_CLASS(class)->change_state = sink_change_state;
    gst_element_class_add_static_pad_template(GST_ELEMENT_CLASS(class), &pad);
    gst_element_class_set_static_metadata(
        GST_ELEMENT_CLASS(class), "rasterd video sink", "Sink/Video",
        "Shows video on a layer of rasterd's screen", "The rasterd authors");

    GstBaseSinkClass *base = GST_BASE_SINK_CLASS(class);
    base->unlock = sink_unlock;
    base->unlock_stop = sink_unlock_stop;
    base->set_caps = sink_set_caps;
    base->propose_allocation = sink_propose_allocation;
    base->wait_event = sink_wait_event;
    GST_VIDEO_SINK_CLASS(class)->show_frame = sink_show_frame;
}

/* With no rank, autovideosink never picks it on a desktop that only has the package. */
static gboolean plugin_init(GstPlugin *plugin)
{
    return gst_element_register(plugin, "rasterdsink", GST_RANK_NONE, gst_rasterd_sink_get_type());
}

#define PACKAGE "rasterd"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, rasterd, "Video on rasterd's screen",
                  plugin_init, RASTERD_VERSION, "MIT/X11", PACKAGE, "Unknown package origin")
