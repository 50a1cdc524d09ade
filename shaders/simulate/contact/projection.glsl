// The nearest point that lies in front of three planes, by Seidel's method: "Small-Dimensional Linear Programming and
// Convex Hulls Made Easy", 1991. A plane that the best point so far is behind must hold the next best.

// The square of the sine below which two planes are parallel, and of the volume below which three share a line.
const float PARALLEL = 1e-9;

// The angles between three normals. Each component is for the two other than its own. An unused normal is zero.
struct Angles {
    vec3 cosines;
    vec3 squared_sines;
    float squared_volume;
};

// Cross products keep their precision in a narrow wedge.
Angles angles_of(mat3 normals) {
    Angles angles;
    for (int own = 0; own < 3; own++) {
        vec3 a = normals[(own + 1) % 3];
        vec3 b = normals[(own + 2) % 3];
        vec3 edge = cross(a, b);
        angles.cosines[own] = dot(a, b);
        angles.squared_sines[own] = dot(edge, edge);
        if (own == 0) angles.squared_volume = dot(edge, normals[0]) * dot(edge, normals[0]);
    }
    return angles;
}

// Whether a point that is `depths` behind the planes is still behind one, after these pushes along their normals.
bool is_behind(Angles angles, vec3 depths, vec3 pushes, int plane) {
    vec3 c = angles.cosines;
    vec3 gains = plane == 0 ? vec3(1, c.z, c.y) : plane == 1 ? vec3(c.z, 1, c.x) : vec3(c.y, c.x, 1);
    return depths[plane] - dot(gains, pushes) > 3e-7 * (pushes.x + pushes.y + pushes.z);
}

// Of parallel planes, only the second holds.
vec2 onto_crease(vec2 depths, float cosine, float squared_sine) {
    return squared_sine > PARALLEL ? (depths - cosine * depths.yx) / squared_sine : vec2(0, depths.y);
}

vec3 onto_corner(Angles angles, vec3 depths) {
    vec3 across = angles.cosines.yzx * angles.cosines.zxy - angles.cosines;
    return (angles.squared_sines * depths + across.zxy * depths.yzx + across.yzx * depths.zxy) / angles.squared_volume;
}

// The pushes along each normal that take a point there, from so deep behind each plane. If there is no such point, the
// last plane holds.
vec3 pushes_from(Angles angles, vec3 depths) {
    vec3 pushes = vec3(max(depths.x, 0.0), 0, 0);
    if (is_behind(angles, depths, pushes, 1)) {
        pushes = vec3(0, depths.y, 0);
        if (is_behind(angles, depths, pushes, 0)) pushes.xy = onto_crease(depths.xy, angles.cosines.z, angles.squared_sines.z);
    }
    if (is_behind(angles, depths, pushes, 2)) {
        pushes = vec3(0, 0, depths.z);
        if (is_behind(angles, depths, pushes, 0)) pushes.xz = onto_crease(depths.xz, angles.cosines.y, angles.squared_sines.y);
        if (is_behind(angles, depths, pushes, 1)) {
            pushes = vec3(0, onto_crease(depths.yz, angles.cosines.x, angles.squared_sines.x));
            if (is_behind(angles, depths, pushes, 0) && angles.squared_volume > PARALLEL) pushes = onto_corner(angles, depths);
        }
    }
    return pushes;
}

// A point x is in front of the planes if x * normals >= least. Moves it there, and returns the pushes.
vec3 project(inout vec3 point, mat3 normals, vec3 least) {
    Angles angles = angles_of(normals);
    vec3 pushes = pushes_from(angles, least - point * normals);
    point += normals * pushes;
    // In a narrow wedge the pushes are large, and nearly cancel. What is left of their error is taken off.
    if (pushes.z > 0.0) point += normals[2] * (least.z - dot(point, normals[2]));
    return max(pushes, 0.0);
}
