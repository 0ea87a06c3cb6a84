#include "app/python/bindings/bindings.h"

#include "app/python/native/array_images.h"
#include "core/files/value_file.h"
#include "core/values/region_shapes.h"

namespace gyxel::python {
namespace {

using Cells = decltype(Column::cells);

/// Lends the pixels of an image in one block to NumPy, for reading only.
struct SharedSamples {
    HeldValue held;
};

const Image& imageOf(const HeldValue& held) {
    return std::get<Image>(*held.value);
}

/// A small image is done before another thread could use the lock.
ValuePtr changedImage(const HeldValue& held, const std::function<Image(const Image&)>& change) {
    ValuePtr value = held.value;
    if (byteCount(*value) < std::size_t{1} << 20)
        return share(change(std::get<Image>(*value)));
    withoutLock([&](Progress&) { value = share(change(std::get<Image>(*value))); });
    return value;
}

HeldValue borrowArray(const py::buffer& array) {
    const auto lender = std::make_shared<py::buffer_info>(array.request());
    const auto& shape = lender->shape;
    return {
        share(borrowImage(lender->ptr, {shape.at(0), shape.at(1), shape.at(2), shape.at(3)}, lender->format.back())),
        lender};
}

SharedSamples samplesOf(HeldValue& held) {
    if (!isOneBlock(imageOf(held)))
        held.value = changedImage(held, copyToBlock);
    return {held};
}

py::buffer_info bufferOf(const SharedSamples& samples) {
    const Image& image = imageOf(samples.held);
    const cv::Mat& first = image.pixels();
    const auto size = static_cast<py::ssize_t>(first.elemSize1());
    const py::ssize_t pixel = size * first.channels();
    const std::string format =
        visitSamples(first, []<class Sample>(Sample) { return py::format_descriptor<Sample>::format(); });
    return {first.data,
            size,
            format,
            4,
            std::vector<py::ssize_t>{image.pageCount(), first.rows, first.cols, first.channels()},
            std::vector<py::ssize_t>{pixel * first.cols * first.rows, pixel * first.cols, pixel, size},
            true};
}

/// The numbers of all columns come in one block, since each array of its own would cost a microsecond or two.
py::tuple columnsOf(const Table& table) {
    std::string numbers;
    py::list columns;
    for (const Column& column : table.columns()) {
        const auto* integers = std::get_if<Column::Integers>(&column.cells);
        const auto* reals = std::get_if<Column::Reals>(&column.cells);
        py::object cells = py::bool_(integers != nullptr);
        if (integers || reals)
            numbers.append(integers ? reinterpret_cast<const char*>(integers->data())
                                    : reinterpret_cast<const char*>(reals->data()),
                           8 * column.size());
        else
            cells = pythonTexts(std::get<Column::Texts>(column.cells));
        columns.append(py::make_tuple(pythonText(column.name), pythonText(column.unit), cells));
    }
    return py::make_tuple(table.rowCount(), py::bytes(numbers), columns);
}

HeldValue tableOf(const std::vector<std::pair<std::string, Cells>>& named) {
    std::vector<Column> columns;
    columns.reserve(named.size());
    for (const auto& [name, cells] : named)
        columns.push_back({name, cells});
    return {share(Table(std::move(columns)))};
}

py::tuple graphFields(const Graph& graph) {
    py::list vertices;
    for (const Vertex& vertex : graph.vertices)
        vertices.append(py::make_tuple(vertex.x, vertex.y, vertex.z, vertex.radius));
    py::list branches;
    for (const Branch& branch : graph.branches)
        branches.append(branch.vertices);
    return py::make_tuple(vertices, branches);
}

py::list regionFields(const Regions& regions) {
    py::list items;
    for (const Region& region : regions.items) {
        py::list paths;
        for (const auto& path : region.paths) {
            py::list points;
            for (const cv::Point2d& point : path)
                points.append(py::make_tuple(point.x, point.y));
            paths.append(points);
        }
        items.append(py::make_tuple(pythonText(region.name), name(region.shape), region.label, paths));
    }
    return items;
}

py::object fieldsOfValue(const HeldValue& held) {
    return match(
        *held.value, [](const Image& image) { return py::cast(fieldsOf(image)); },
        [](const Table& table) { return py::object(columnsOf(table)); },
        [](const Graph& graph) { return py::object(graphFields(graph)); },
        [](const Regions& regions) { return py::object(regionFields(regions)); },
        [](const Model&) { return py::object(py::none()); });
}

py::tuple readFile(const std::string& path) {
    std::optional<LoadedValue> loaded;
    withoutLock([&](Progress&) { loaded = readValue(path); });
    return py::make_tuple(HeldValue{share(std::move(loaded->value))}, pythonTexts(loaded->notes),
                          pythonTexts(loaded->warnings));
}

} // namespace

void bindValues(py::module_& module) {
    py::class_<SharedSamples>(module, "Samples", py::buffer_protocol()).def_buffer(&bufferOf);
    py::class_<HeldValue>(module, "Value")
        .def("type", [](const HeldValue& held) { return held.value->index(); })
        .def("extension", [](const HeldValue& held) { return nativeExtension(*held.value); })
        .def("fields", &fieldsOfValue)
        .def("samples", &samplesOf)
        .def("equals", [](const HeldValue& a, const HeldValue& b) { return *a.value == *b.value; })
        .def("with_fields",
             [](const HeldValue& held, const ImageFields& fields) {
                 return HeldValue{changedImage(held, [&](const Image& image) { return withFields(image, fields); }),
                                  held.lender};
             })
        .def("owned",
             [](const HeldValue& held) {
                 return HeldValue{isBorrowed(imageOf(held)) ? changedImage(held, copyToBlock) : held.value};
             })
        .def("pack", [](const HeldValue& held) { return py::bytes(packValue(*held.value)); })
        .def("write", [](const HeldValue& held, const std::string& path) {
            withoutLock([&path, value = held.value](Progress&) { writeValue(path, *value); });
        });
    module.def("borrow", &borrowArray);
    module.def("table", &tableOf);
    module.def("unpack", [](const std::string& bytes) { return HeldValue{share(unpackValue(bytes))}; });
    module.def("read", &readFile);
}

} // namespace gyxel::python
