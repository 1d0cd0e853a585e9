// The 3D view of review.html. render/review/model.py writes what it reads.
"use strict";

const LEAST_WIDTH = 1.6; // pixels: true-size tubes vanish when a long scaffold fills the view
const SELECTED_WIDTH = 5; // pixels
const FITTING = 0.2; // m: a piece this small is thickened every way
const LEAST_SPAN = 3; // m that the view shows when it zooms to something
const ELEVATION = 0.42; // radians, of the first view
const PIECE = 15; // numbers: centre, three axes, sizes
const SELECTED = new THREE.Color("#8a2be2");
const FADED = new THREE.Color("#d3d8df");

function unpack(text, Type) {
  return new Type(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

function geometryOf(positions) {
  return new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(positions, 3));
}

/** A set of parts, drawn in a few batches. One object for each part would not scale. */
class Solids extends THREE.Group {
  constructor(data, opacity = 1) {
    super();
    this.pieces = unpack(data.pieces, Float32Array);
    this.owners = unpack(data.owners, Uint32Array);
    this.round = unpack(data.round, Uint8Array);
    this.seeThrough = unpack(data.seeThrough, Uint8Array);
    this.boarding = unpack(data.boarding, Uint8Array);
    this.triangleOwners = unpack(data.triangleOwners, Uint32Array);
    this.corners = unpack(data.triangles, Float32Array);

    const material = (share, more) =>
      new THREE.MeshLambertMaterial({ opacity: share, transparent: share < 1, depthWrite: share === 1, ...more });
    const batch = (shape, share, belongs) => {
      const rows = [...this.owners.keys()].filter(belongs);
      const mesh = new THREE.InstancedMesh(shape, material(share), Math.max(rows.length, 1));
      mesh.setColorAt(0, FADED);
      return { mesh, rows, drawn: [] };
    };
    const isSheet = (row) => this.seeThrough[this.owners[row]];
    const tube = new THREE.CylinderGeometry(0.5, 0.5, 1, 8).rotateZ(Math.PI / 2);
    this.sheets = batch(new THREE.BoxGeometry(), 0.3 * opacity, isSheet);
    this.batches = [
      batch(tube, opacity, (row) => !isSheet(row) && this.round[row]),
      batch(new THREE.BoxGeometry(), opacity, (row) => !isSheet(row) && !this.round[row]),
      this.sheets,
    ];
    const cut = geometryOf(this.corners.slice());
    cut.computeVertexNormals();
    cut.computeBoundingSphere();
    cut.setAttribute("color", new THREE.BufferAttribute(new Float32Array(this.corners.length), 3));
    this.cut = new THREE.Mesh(cut, material(opacity, { vertexColors: true, side: THREE.DoubleSide }));
    this.add(this.cut, ...this.batches.map(({ mesh }) => mesh));
  }

  /** `look(part, isRound)` gives its colour, its least width in metres and how much to thicken it, or null to hide it. */
  draw(look) {
    const matrix = new THREE.Matrix4();
    const size = new THREE.Vector3();
    for (const batch of this.batches) {
      batch.drawn = [];
      for (const row of batch.rows) {
        const style = look(this.owners[row], this.round[row]);
        if (!style) continue;
        const [x, y, z, ax, ay, az, bx, by, bz, cx, cy, cz, length, width, depth] = this.piece(row);
        const isFitting = Math.max(length, width, depth) < FITTING;
        const factor = isFitting || this.round[row] ? style.thicken : 1;
        size.set(length, width, depth).max({ x: style.least, y: style.least, z: style.least });
        size.multiply({ x: isFitting ? factor : 1, y: factor, z: factor });
        matrix.set(ax, bx, cx, x, ay, by, cy, y, az, bz, cz, z, 0, 0, 0, 1).scale(size);
        batch.mesh.setMatrixAt(batch.drawn.length, matrix);
        batch.mesh.setColorAt(batch.drawn.length, style.colour);
        batch.drawn.push(this.owners[row]);
      }
      batch.mesh.count = batch.drawn.length;
      batch.mesh.instanceMatrix.needsUpdate = batch.mesh.instanceColor.needsUpdate = true;
    }
    const { position, color } = this.cut.geometry.attributes;
    position.array.fill(0);
    this.triangleOwners.forEach((part, triangle) => {
      const style = look(part, false);
      if (!style) return;
      position.array.set(this.corners.subarray(9 * triangle, 9 * triangle + 9), 9 * triangle);
      for (const corner of [0, 1, 2]) style.colour.toArray(color.array, 9 * triangle + 3 * corner);
    });
    position.needsUpdate = color.needsUpdate = true;
  }

  piece(row) {
    return this.pieces.subarray(PIECE * row, PIECE * (row + 1));
  }

  /** The ends of every piece of the parts that are `wanted`. */
  points(wanted) {
    const points = [];
    this.owners.forEach((part, row) => {
      if (!wanted(part)) return;
      const piece = this.piece(row);
      const along = new THREE.Vector3().fromArray(piece, 3);
      for (const side of [-0.5, 0.5]) {
        points.push(new THREE.Vector3().fromArray(piece).addScaledVector(along, side * piece[12]));
      }
    });
    this.triangleOwners.forEach((part, triangle) => {
      if (wanted(part)) points.push(new THREE.Vector3().fromArray(this.corners, 9 * triangle));
    });
    return points;
  }

  /** The nearest part on a ray, among the sheets or among the rest. */
  hit(raycaster, amongSheets) {
    const batches = this.batches.filter((batch) => (batch === this.sheets) === amongSheets);
    const [first] = raycaster.intersectObjects([...batches.map(({ mesh }) => mesh), this.cut]);
    if (!first) return null;
    if (first.object === this.cut) return this.triangleOwners[first.faceIndex];
    return batches.find(({ mesh }) => mesh === first.object).drawn[first.instanceId];
  }
}

/** Throws if the browser has no WebGL. */
class View {
  constructor(holder, data) {
    this.renderer = new THREE.WebGLRenderer({ antialias: true, preserveDrawingBuffer: true });
    this.renderer.setClearColor("#f3f5f8");
    this.holder = holder;
    this.canvas = this.renderer.domElement;
    this.emphasis = data.emphasis;
    this.selected = null;
    this.spotlit = null; // the parts of a finding, with the rest faded
    this.boards = true;

    this.solids = new Solids(data.solids);
    this.markers = new THREE.Group();
    this.removed = new THREE.Group();
    this.walls = new THREE.Mesh(
      geometryOf(unpack(data.surroundings, Float32Array)),
      new THREE.MeshBasicMaterial({
        color: "#d9d2c5", opacity: 0.4, transparent: true, depthWrite: false, side: THREE.DoubleSide,
      }),
    );
    const edges = geometryOf(unpack(data.edges, Float32Array));
    this.building = new THREE.Group();
    this.building.add(this.walls, new THREE.LineSegments(edges, new THREE.LineBasicMaterial({ color: "#8f8a80" })));

    this.everything = this.solids.points(() => true);
    const reach = this.everything.reduce((most, point) => Math.max(most, point.length()), 10);
    this.camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 8 * reach);
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(Math.cos(data.azimuth), Math.sin(data.azimuth), Math.tan(ELEVATION)).setLength(4 * reach);
    const lamp = new THREE.DirectionalLight("#ffffff", 0.45);
    lamp.position.set(-0.35, 0.75, 1);
    this.camera.add(lamp, lamp.target);
    this.scene = new THREE.Scene();
    this.scene.add(new THREE.AmbientLight("#ffffff", 0.62), this.camera);
    this.scene.add(this.solids, this.removed, this.building, this.markers);

    holder.append(this.canvas);
    // The camera's frustum is in pixels, so its zoom is in pixels to a metre.
    this.controls = new THREE.OrbitControls(this.camera, this.canvas);
    Object.assign(this.controls, { minZoom: 0.2, maxZoom: 5000, zoomSpeed: 2 });
    this.controls.addEventListener("change", () => this.redraw(false));
    this.canvas.addEventListener("webglcontextrestored", () => this.redraw());
  }

  /** Call it once there is a colouring, and the page has its final layout. */
  start() {
    this.resize();
    this.fit(this.everything);
    new ResizeObserver(() => this.resize()).observe(this.holder);
  }

  resize() {
    const width = Math.max(this.holder.clientWidth, 1);
    const height = Math.max(this.holder.clientHeight, 1);
    const before = 2 * Math.min(this.camera.right, this.camera.top);
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setSize(width, height, false);
    Object.assign(this.camera, { left: -width / 2, right: width / 2, top: height / 2, bottom: -height / 2 });
    this.camera.zoom *= Math.min(width, height) / before;
    this.camera.updateProjectionMatrix();
    this.redraw(false);
  }

  fit(points) {
    const turn = this.camera.quaternion.clone().invert();
    const box = new THREE.Box3().setFromPoints(points.map((point) => point.clone().applyQuaternion(turn)));
    const size = box.getSize(new THREE.Vector3()).max({ x: LEAST_SPAN, y: LEAST_SPAN, z: 0 });
    const centre = box.getCenter(new THREE.Vector3()).applyQuaternion(this.camera.quaternion);
    this.camera.position.add(centre.clone().sub(this.controls.target));
    this.controls.target.copy(centre);
    this.camera.zoom = 0.88 * Math.min((2 * this.camera.right) / size.x, (2 * this.camera.top) / size.y);
    this.camera.updateProjectionMatrix();
    this.controls.update();
    this.redraw();
  }

  colourBy(colouring) {
    this.colours = unpack(colouring.colours, Uint8Array);
    this.thick = unpack(colouring.thick, Uint8Array);
    this.ghostColour = colouring.removed && new THREE.Color(colouring.removed.colour);
    if (colouring.removed && !this.removed.children.length) this.removed.add(new Solids(colouring.removed, 0.65));
    this.redraw();
  }

  select(part) {
    this.selected = part;
    this.redraw();
  }

  /** Fades all but a finding's parts, and draws what it measured. With null, shows everything again. */
  spotlight(place) {
    this.spotlit = place && new Set(place.parts);
    this.markers.clear();
    const points = place ? this.solids.points((part) => this.spotlit.has(part)) : [];
    for (const marker of place ? place.markers : []) {
      const corners = marker.points.map((point) => new THREE.Vector3(...point));
      const paint = { color: SELECTED, depthTest: false, transparent: true };
      if (marker.shape === "sphere") {
        const ball = new THREE.SphereGeometry(marker.radius, 20, 12).translate(...marker.points[0]);
        this.markers.add(new THREE.Mesh(ball, new THREE.MeshBasicMaterial({ ...paint, opacity: 0.4 })));
      } else {
        const line = new THREE.BufferGeometry().setFromPoints(corners);
        this.markers.add(new THREE.LineLoop(line, new THREE.LineBasicMaterial(paint)));
      }
      points.push(...corners);
    }
    this.fit(points.length ? points : this.everything);
  }

  /** The part at a place on the screen or within `reach` pixels. Cladding yields to whatever is behind it. */
  pick(x, y, reach) {
    const box = this.canvas.getBoundingClientRect();
    const raycaster = new THREE.Raycaster();
    const offsets = [[0, 0]];
    for (let radius = 2; radius <= reach; radius += 2) {
      for (const turn of [0, 1, 2, 3, 4, 5]) {
        offsets.push([radius * Math.cos((turn * Math.PI) / 3), radius * Math.sin((turn * Math.PI) / 3)]);
      }
    }
    this.scene.updateMatrixWorld();
    for (const amongSheets of [false, true]) {
      for (const [dx, dy] of offsets) {
        const at = { x: (2 * (x + dx - box.left)) / box.width - 1, y: 1 - (2 * (y + dy - box.top)) / box.height };
        raycaster.setFromCamera(at, this.camera);
        const part = this.solids.hit(raycaster, amongSheets);
        if (part !== null) return part;
      }
    }
    return null;
  }

  redraw(restyle = true) {
    this.outdated = this.outdated || restyle;
    if (this.due) return;
    this.due = requestAnimationFrame(() => {
      this.due = null;
      if (this.outdated || Math.abs(Math.log(this.camera.zoom / this.styledAt)) > 0.15) this.restyle();
      this.renderer.render(this.scene, this.camera);
    });
  }

  restyle() {
    this.outdated = false;
    this.styledAt = this.camera.zoom;
    const pixel = 1 / this.camera.zoom;
    const colour = new THREE.Color();
    const showsChanges = Boolean(this.ghostColour) && !this.spotlit;
    const isFaded = (part) => (this.spotlit ? !this.spotlit.has(part) : showsChanges && !this.thick[part]);
    const isHidden = (solids, part) => !this.boards && (solids.boarding[part] || solids.seeThrough[part]);
    this.solids.draw((part, isRound) => {
      if (part === this.selected) return { colour: SELECTED, least: SELECTED_WIDTH * pixel, thicken: 1.1 };
      // Faded boards would hide what the fading is meant to show.
      if (isFaded(part)) return isRound ? { colour: FADED, least: pixel, thicken: 0.7 } : null;
      if (isHidden(this.solids, part) && !this.spotlit) return null;
      colour.fromArray(this.colours, 3 * part).multiplyScalar(1 / 255);
      // Boards side by side are told apart by a slight change of shade.
      if (this.solids.boarding[part]) colour.multiplyScalar(1 - 0.045 * (part % 3));
      return { colour, least: LEAST_WIDTH * pixel, thicken: this.thick[part] || this.spotlit ? this.emphasis : 1 };
    });
    const ghost = { colour: this.ghostColour, least: LEAST_WIDTH * pixel, thicken: this.emphasis };
    for (const ghosts of this.removed.children) {
      ghosts.draw((part) => (showsChanges && !isHidden(ghosts, part) ? ghost : null));
    }
    this.walls.visible = !this.spotlit && !showsChanges;
  }
}
