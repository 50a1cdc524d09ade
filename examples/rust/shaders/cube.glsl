// The 36 vertices of the cube that spans -1 to 1.

int axis_of(int vertex) { return vertex / 12; }

vec3 on_face(int vertex, vec2 place) {
    vec3 point = vec3(vertex / 6 % 2 * 2 - 1, place);
    return axis_of(vertex) == 0 ? point : axis_of(vertex) == 1 ? point.zxy : point.yzx;
}

vec3 corner_of(int vertex) {
    const vec2 CORNERS[6] = {vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1)};
    return on_face(vertex, CORNERS[vertex % 6]);
}

vec3 normal_of(int vertex) { return on_face(vertex, vec2(0)); }
