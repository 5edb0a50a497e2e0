// A depth-buffer rasteriser. It needs no WebGL, and it knows which piece is at each sample.

const NOBODY = -1;
const LAMP = [-0.36, -0.48, 0.8];
const SHADES = 256;
const rampColours = Array.from({ length: SHADES }, (_, shade) => {
  const position = (shade / (SHADES - 1)) * (data.ramp.length - 1);
  const stop = Math.min(Math.floor(position), data.ramp.length - 2);
  return mix(data.ramp[stop], data.ramp[stop + 1], position - stop);
});

class Raster {
  constructor(width, height) {
    Object.assign(this, { width, height, image: new ImageData(width, height) });
    this.nearness = new Float32Array(width * height);
    this.owners = new Int32Array(width * height);
    this.values = new Float32Array(width * height);
  }

  // `camera` has `axes` (right, down, nearer), a `centre` and a `scale` in samples to the mm.
  clear(camera) {
    this.camera = camera;
    this.image.data.fill(255);
    this.nearness.fill(-Infinity);
    this.owners.fill(NOBODY);
    this.values.fill(NaN);
  }

  // Each vertex's place among the samples, and its light when seen from outside and from inside.
  project(mesh, { rows, shift }, setBack) {
    const { axes, centre, scale } = this.camera;
    const turned = axes.map(axis => [0, 1, 2].map(column => dot(axis, rows.map(row => row[column]))));
    const origin = apply(axes, plus(shift, centre, -1));
    const light = (lamp, eye) => 0.42 + 0.46 * Math.max(0, lamp) + 0.18 * Math.max(0, eye);
    return mesh.vertices.map((vertex, index) => {
      const normal = apply(turned, mesh.normals[index]);
      const lamp = dot(normal, LAMP);
      return {
        x: (dot(turned[0], vertex) + origin[0]) * scale + this.width / 2,
        y: (dot(turned[1], vertex) + origin[1]) * scale + this.height / 2,
        z: dot(turned[2], vertex) + origin[2] - setBack,
        outside: light(lamp, normal[2]),
        inside: 0.72 * light(-lamp, -normal[2]),
      };
    });
  }

  // Draws a mesh, coloured by `values` from 0 to `range` at its vertices, or else by `colourOf` each face.
  // `paleness` mixes in white. Below full `opacity`, it veils what is there and hides nothing.
  draw(mesh, place, { colourOf, values, range, owner = NOBODY, setBack = 0, paleness = 0, opacity = 1 }) {
    const points = this.project(mesh, place, setBack);
    const { width, height, nearness, owners } = this;
    const pixels = this.image.data;
    const shadesPerMillimetre = (SHADES - 1) / range;
    mesh.triangles.forEach(([i, j, k], face) => {
      const a = points[i], b = points[j], c = points[k];
      const area = (b.y - a.y) * (c.x - a.x) - (b.x - a.x) * (c.y - a.y);
      if (area === 0 || (area < 0 && opacity < 1)) return;
      const [la, lb, lc] = area > 0 ? [a.outside, b.outside, c.outside] : [a.inside, b.inside, c.inside];
      const plain = colourOf(face);
      const left = Math.max(0, Math.ceil(Math.min(a.x, b.x, c.x)));
      const right = Math.min(width - 1, Math.max(a.x, b.x, c.x));
      const bottom = Math.min(height - 1, Math.max(a.y, b.y, c.y));
      for (let y = Math.max(0, Math.ceil(Math.min(a.y, b.y, c.y))); y <= bottom; y++) {
        for (let x = left; x <= right; x++) {
          const u = ((b.y - y) * (c.x - x) - (b.x - x) * (c.y - y)) / area;
          const v = ((c.y - y) * (a.x - x) - (c.x - x) * (a.y - y)) / area;
          const w = 1 - u - v;
          if (u < 0 || v < 0 || w < -1e-9) continue;
          const sample = y * width + x, near = u * a.z + v * b.z + w * c.z;
          if (near < nearness[sample]) continue;
          const value = values ? u * values[i] + v * values[j] + w * values[k] : NaN;
          if (opacity === 1) {
            nearness[sample] = near;
            owners[sample] = owner;
            this.values[sample] = value;
          }
          let colour = plain, light = u * la + v * lb + w * lc;
          if (value > -1) {
            colour = rampColours[Math.min(SHADES - 1, Math.round(Math.abs(value) * shadesPerMillimetre))];
            // Lighter shading, so that colours can still be read off the scale.
            light = 0.4 + 0.6 * light;
          }
          for (let channel = 0, at = 4 * sample; channel < 3; channel++, at++) {
            const shown = colour[channel] * light * (1 - paleness) + 255 * paleness;
            pixels[at] = opacity === 1 ? shown : pixels[at] + opacity * (shown - pixels[at]);
          }
        }
      }
    });
  }

  // Pales all but one piece, and draws a line of `thickness` samples round it.
  singleOut(owner, thickness) {
    const { width, owners } = this;
    const pixels = this.image.data;
    const around = [-thickness, thickness, -thickness * width, thickness * width];
    owners.forEach((other, sample) => {
      if (other === owner) return;
      const isBeside = around.some(offset => owners[sample + offset] === owner);
      for (let at = 4 * sample; at < 4 * sample + 3; at++) pixels[at] = isBeside ? 32 : pixels[at] + 0.65 * (255 - pixels[at]);
    });
  }

  // Darkens the borders between pieces.
  outline(thickness) {
    const { width, height, owners } = this;
    const pixels = this.image.data;
    for (let y = 0; y < height - thickness; y++) {
      for (let at = y * width, end = at + width - thickness; at < end; at++) {
        if (owners[at] === owners[at + thickness] && owners[at] === owners[at + thickness * width]) continue;
        for (let channel = 0; channel < 3; channel++) pixels[4 * at + channel] *= 0.25;
      }
    }
  }

  // For each piece, the sample deepest inside what shows of it, found on a grid of `cell` samples.
  middles(cell) {
    const columns = Math.floor(this.width / cell), rows = Math.floor(this.height / cell);
    const ownerAt = (column, row) =>
      column < 0 || row < 0 || column >= columns || row >= rows ? NOBODY : this.owners[(row * this.width + column) * cell];
    const depths = new Float32Array(columns * rows).fill(Infinity);
    const best = new Map();
    for (const sign of [1, -1]) {
      for (let count = 0; count < depths.length; count++) {
        const at = sign > 0 ? count : depths.length - 1 - count;
        const column = at % columns, row = (at - column) / columns, owner = ownerAt(column, row);
        if (owner === NOBODY) continue;
        for (const [across, down] of [[-sign, 0], [-1, -sign], [0, -sign], [1, -sign]]) {
          const beyond = ownerAt(column + across, row + down) === owner ? depths[at + down * columns + across] : 0;
          depths[at] = Math.min(depths[at], beyond + (across && down ? Math.SQRT2 : 1));
        }
        if (sign < 0 && depths[at] * cell > (best.get(owner)?.depth ?? 0)) {
          best.set(owner, { x: column * cell, y: row * cell, depth: depths[at] * cell });
        }
      }
    }
    return best;
  }
}

