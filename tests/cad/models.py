"""Synthetic models for the tests, as files."""

import re
from pathlib import Path

import numpy as np

from xlthermal.cad import MeshRequest, ModelFile, contents_of, cubic, mesh_of

HERE = Path(__file__).parent


def box(low, high):
    """In m, with z up."""
    from netgen import occ

    return occ.Box(tuple(low), tuple(high))


def step_file(folder, solids, turn=0.0, move=(0, 0, 0), name="model.step"):
    """Writes named shapes, which are in m, as a file in mm."""
    from netgen import occ

    placed = []
    for label, shape in solids.items():
        shape = shape.Rotate(occ.Axis((0, 0, 0), occ.Z), turn).Move(occ.Vec(*move)).Scale(occ.Pnt(0, 0, 0), 1000)
        for solid in shape.solids:
            solid.name = label
        placed.append(shape)
    occ.Compound(placed).WriteStep(str(folder / "written.step"))
    return ModelFile((folder / "written.step").replace(folder / name))


def edited(folder, sample, change):
    path = folder / sample
    path.write_text(change((HERE / sample).read_text("ascii")), "utf-8")
    return ModelFile(path)


def meshed(source, ground_level=0.0, **more):
    """With a lift to the top of each solid."""
    contents = contents_of(source)
    levels = tuple(sorted({solid.top - contents.bottom for solid in contents.solids}))
    return mesh_of(MeshRequest(source, levels, ground_level, 4.0)._replace(**more))


def volumes(mesh):
    """Of the elements of each solid, on the meshed side."""
    each = cubic.volumes(mesh.points, mesh.elements)
    names = np.array([piece.solid for piece in mesh.pieces])[mesh.piece_of]
    return {name: each[names == name].sum() for name in set(names)}


def ifc_file(folder):
    """A pier in mm, 300 km from the origin: a footing of triangles, a round column and a bar. A pad stands apart."""
    corners = ",".join(f"({x}.,{y}.,{z}.)" for z in (0, 1000) for y in (-2000, 2000) for x in (-1500, 1500))
    triangles = "(1,3,4),(1,4,2),(5,6,8),(5,8,7),(1,2,6),(1,6,5),(2,4,8),(2,8,6),(4,3,7),(4,7,8),(3,1,5),(3,5,7)"
    column = r"\X2\67F1\X0" + "\\"
    text = f"""ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('synthetic'),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCPROJECT('{"0" * 21}1',$,'project',$,$,$,$,(#4),#3);
#2=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#3=IFCUNITASSIGNMENT((#2));
#4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#6,$);
#5=IFCCARTESIANPOINT((0.,0.,0.));
#6=IFCAXIS2PLACEMENT3D(#5,$,$);
#7=IFCDIRECTION((0.,0.,1.));
#8=IFCDIRECTION((0.8,0.6,0.));
#9=IFCCARTESIANPOINT((300000000.,-120000000.,15000.));
#10=IFCAXIS2PLACEMENT3D(#9,#7,#8);
#11=IFCLOCALPLACEMENT($,#10);
#12=IFCLOCALPLACEMENT($,#6);
#20=IFCCARTESIANPOINTLIST3D(({corners}));
#21=IFCTRIANGULATEDFACESET(#20,$,.T.,({triangles}),$);
#22=IFCSHAPEREPRESENTATION(#4,'Body','Tessellation',(#21));
#23=IFCPRODUCTDEFINITIONSHAPE($,$,(#22));
#24=IFCFOOTING('{"0" * 21}2',$,'footing',$,$,#11,#23,$,$);
#25=IFCFOOTING('{"0" * 21}3',$,'footing',$,$,#12,#23,$,$);
#30=IFCCIRCLEPROFILEDEF(.AREA.,$,$,800.);
#31=IFCCARTESIANPOINT((0.,0.,1000.));
#32=IFCAXIS2PLACEMENT3D(#31,$,$);
#33=IFCEXTRUDEDAREASOLID(#30,#32,#7,3000.);
#34=IFCSHAPEREPRESENTATION(#4,'Body','SweptSolid',(#33));
#35=IFCPRODUCTDEFINITIONSHAPE($,$,(#34));
#36=IFCCOLUMN('{"0" * 21}4',$,'{column}',$,$,#11,#35,$,$);
#40=IFCREINFORCINGBAR('{"0" * 21}5',$,'鉄筋',$,$,#11,#35,$,$,$,$,$,$,$);
#50=IFCELEMENTASSEMBLY('{"0" * 21}6',$,'pier',$,$,#11,$,$,$,$);
#51=IFCRELAGGREGATES('{"0" * 21}7',$,$,$,#50,(#24,#36,#40));
ENDSEC;
END-ISO-10303-21;
"""
    path = folder / "橋脚.ifc"
    path.write_text(text, "utf-8")
    return path


def assembly_file(folder):
    """One cube of 1 m, a product named 杭, which an assembly places at two levels. The solid itself has no name."""
    text = step_file(folder, {"": box((0, 0, 0), (1, 1, 1))}).path.read_text("ascii")

    def first(kind):
        return re.search(rf"(#\d+) = {kind}\(", text)[1]

    part, shape, origin = map(first, ("PRODUCT_DEFINITION", r"\w*SHAPE_REPRESENTATION", "AXIS2_PLACEMENT_3D"))
    context = re.search(r"(#\d+) = \( GEOMETRIC_REPRESENTATION_CONTEXT\(3", text)[1]
    added = f"""#9001 = PRODUCT('pier','pier','',({first("PRODUCT_CONTEXT")}));
#9002 = PRODUCT_DEFINITION_FORMATION('','',#9001);
#9003 = PRODUCT_DEFINITION('design','',#9002,{first("PRODUCT_DEFINITION_CONTEXT")});
#9004 = PRODUCT_DEFINITION_SHAPE('','',#9003);
#9005 = SHAPE_REPRESENTATION('',(#9101,#9201),{context});
#9006 = SHAPE_DEFINITION_REPRESENTATION(#9004,#9005);
"""
    for n, level in ((91, 5000), (92, 6000)):
        added += f"""#{n}00 = CARTESIAN_POINT('',(0.,0.,{level}.));
#{n}01 = AXIS2_PLACEMENT_3D('',#{n}00,$,$);
#{n}02 = ITEM_DEFINED_TRANSFORMATION('','',{origin},#{n}01);
#{n}03 = ( REPRESENTATION_RELATIONSHIP('','',{shape},#9005)
  REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{n}02) SHAPE_REPRESENTATION_RELATIONSHIP() );
#{n}04 = NEXT_ASSEMBLY_USAGE_OCCURRENCE('{n}','','',#9003,{part},$);
#{n}05 = PRODUCT_DEFINITION_SHAPE('','',#{n}04);
#{n}06 = CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{n}03,#{n}05);
"""
    text = re.sub(r"Open CASCADE STEP translator [\d. ]+", "杭", text).replace("ENDSEC;\nEND-", added + "ENDSEC;\nEND-")
    path = folder / "assembly.step"
    path.write_text(text, "utf-8")
    return ModelFile(path)
