#version 460
// Makes the corners of a quad, or a point, from a sprite.
#pragma variants quads_upright quads_turned quads_rich quads_layered points_upright points_turned points_rich
#include "draw/corners.glsl"
#include "draw/raster.glsl"
#include "draw/stored_sprites.glsl"
#include "draw/stored_travels.glsl"

// A kept order holds all sprites, so there each of the two draws leaves out those of the other.
layout(constant_id = 30) const bool SPLITS_BY_BLEND = false;

void main() {
    Vertex vertex = find_vertex();
    Sprite sprite = stored_sprite(vertex.sprite);
    bool is_of_other_draw = SPLITS_BY_BLEND && multiplies(sprite.paint) != MULTIPLYING;
    put_vertex(push.raster, sprite, vertex.corner, is_fitted(), vertex.is_spare || is_of_other_draw);
    passed_travel = travel_of(vertex.sprite);
}
