#include "plugins/host/runner/call.h"

#include <sys/mman.h>

#include <charconv>
#include <cmath>
#include <cstdio>

using namespace gyxel;
using namespace gyxel::runner;

namespace {

template <class Value>
Value& declared(ByName<Value>& all, const char* name, const std::string& role) {
    const auto found = all.find(textOf(name));
    if (found == all.end())
        fail("its code uses the " + role + " '" + name +
             "', which is not declared; make the code and plugin.json agree");
    return found->second;
}

template <class Number>
Number numberParameter(GyxelCall* call, const char* name, const char* noun) {
    const std::string& text = declared(call->arguments, name, "parameter");
    Number value{};
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (fault != std::errc() || end != text.data() + text.size())
        fail("its code reads the parameter '" + std::string(name) + "' as " + noun + "; read it as it is declared");
    return value;
}

wire::Reader fetch(wire::Handle handle, wire::Shape wanted, const std::string& what) {
    wire::Reader answer = ask(wire::Writer(wire::Ask::Fetch).integer(handle));
    if (answer.integer() != static_cast<std::int64_t>(wanted))
        fail(what + " is not " + (wanted == wire::Shape::Table ? "a table" : "an image of one page") +
             "; read it as what it is");
    return answer;
}

} // namespace

GyxelCall::GyxelCall(wire::Reader start) {
    // The right side of an assignment is evaluated first, so each name is read in a statement of its own.
    for (std::size_t left = start.count(); left > 0; --left) {
        const std::string name = start.text();
        arguments[name] = start.text();
    }
    for (std::size_t left = start.count(); left > 0; --left) {
        const std::string name = start.text();
        inputs[name] = start.integer();
    }
    for (std::size_t left = start.count(); left > 0; --left) {
        outputs.try_emplace(start.text());
        start.text();
    }
}

MappedImage* GyxelCall::map(wire::Reader& description, bool writable) {
    const wire::Handle handle = description.integer();
    const std::int64_t offset = description.integer();
    MappedImage& image = images[handle];
    image.handle = handle;
    image.writable = writable;
    for (std::int32_t* field : {&image.width, &image.height, &image.channels, &image.kind, &image.type})
        *field = static_cast<std::int32_t>(description.integer());
    image.pixel_width = description.real();
    image.pixel_height = description.real();
    image.unitText = description.text();
    image.unit = image.unitText.c_str();
    const int sampleBytes = image.type == GYXEL_UINT8 ? 1 : image.type == GYXEL_UINT16 ? 2 : 4;
    image.stride = std::int64_t{image.width} * image.channels * sampleBytes;
    image.pixels = mmap(nullptr, image.stride * image.height, writable ? PROT_READ | PROT_WRITE : PROT_READ,
                        MAP_SHARED | MAP_POPULATE, wire::pixelDescriptor, offset);
    if (image.pixels == MAP_FAILED)
        fail("it holds too many images; release those that it no longer needs");
    return &image;
}

const GyxelImage* GyxelCall::fetchImage(wire::Handle handle, const std::string& what) {
    if (const auto found = images.find(handle); found != images.end())
        return &mapped(&found->second);
    wire::Reader answer = fetch(handle, wire::Shape::Image, what);
    return map(answer, false);
}

const GyxelTable* GyxelCall::fetchTable(wire::Handle handle, const std::string& what) {
    if (!fetchedTables.contains(handle))
        fetchedTables[handle] = {fetch(handle, wire::Shape::Table, what).columns(), handle};
    return &fetchedTables[handle];
}

void GyxelCall::release(wire::Handle handle) {
    const auto table = fetchedTables.find(handle);
    for (const auto& [name, output] : outputs) {
        if (output == Output(handle) || (table != fetchedTables.end() && output == Output(&table->second)))
            return;
    }
    if (table != fetchedTables.end())
        table->second = {};
    if (const auto found = images.find(handle); found != images.end() && found->second.pixels) {
        MappedImage& image = found->second;
        munmap(image.pixels, image.stride * image.height);
        image.pixels = nullptr;
    }
    tell(wire::Writer(wire::Ask::Release).integer(handle));
}

void GyxelCall::finish() {
    if (clippedAnySample())
        gyxel_notice(this, "Some values did not fit the plugin's image and were clipped.");
    wire::Writer message(wire::Ask::Done);
    message.integer(outputs.size());
    for (const auto& [name, output] : outputs) {
        const auto* table = std::get_if<const GyxelTable*>(&output);
        const auto* image = std::get_if<wire::Handle>(&output);
        message.text(name).integer(table ? handleOf(**table) : image ? *image : wire::noHandle);
    }
    std::fflush(nullptr);
    tell(message);
}

const GyxelImage* gyxel_image(GyxelCall* call, const char* name) {
    const wire::Handle handle = declared(call->inputs, name, "input");
    return handle == wire::noHandle ? nullptr : call->fetchImage(handle, "input '" + std::string(name) + "'");
}

const GyxelTable* gyxel_table(GyxelCall* call, const char* name) {
    const wire::Handle handle = declared(call->inputs, name, "input");
    return handle == wire::noHandle ? nullptr : call->fetchTable(handle, "input '" + std::string(name) + "'");
}

int64_t gyxel_integer(GyxelCall* call, const char* name) {
    return numberParameter<std::int64_t>(call, name, "a whole number");
}

double gyxel_real(GyxelCall* call, const char* name) {
    return numberParameter<double>(call, name, "a number");
}

int32_t gyxel_boolean(GyxelCall* call, const char* name) {
    const std::string& text = declared(call->arguments, name, "parameter");
    if (text != "true" && text != "false")
        fail("its code reads the parameter '" + std::string(name) + "' as a check box; read it as it is declared");
    return text == "true";
}

const char* gyxel_text(GyxelCall* call, const char* name) {
    return declared(call->arguments, name, "parameter").c_str();
}

void gyxel_give_image(GyxelCall* call, const char* name, const GyxelImage* image) {
    declared(call->outputs, name, "output") = mapped(image).handle;
}

void gyxel_give_table(GyxelCall* call, const char* name, const GyxelTable* table) {
    declared(call->outputs, name, "output") = &present(table);
}

int32_t gyxel_progress(GyxelCall* call, double fraction) {
    // Plugins report from inner loops; only a visible step is worth a message.
    if (std::abs(fraction - call->reportedFraction) >= 0.005) {
        call->reportedFraction = fraction;
        tell(wire::Writer(wire::Ask::Progress).real(fraction));
    }
    return cancelled();
}

int32_t gyxel_cancelled(GyxelCall* /*call*/) {
    return cancelled();
}

void gyxel_notice(GyxelCall* /*call*/, const char* sentence) {
    tell(wire::Writer(wire::Ask::Notice).text(textOf(sentence)));
}

void gyxel_fail(GyxelCall* /*call*/, const char* message) {
    fail(std::string(textOf(message)));
}
