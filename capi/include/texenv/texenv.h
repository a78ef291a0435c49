/* The tokens and functions of EXT_multitexture and EXT_multiple_textures, two drafts that the Khronos
 * headers do not have. All else that texenv offers is in <GL/gl.h> and <GL/glext.h>, which this includes;
 * define GL_GLEXT_PROTOTYPES first to have their prototypes too.
 *
 * The drafts give no values for the tokens from 0x6000 to 0x6072. Those are texenv's own. */
#ifndef TEXENV_TEXENV_H
#define TEXENV_TEXENV_H

#include <GL/gl.h>
#include <GL/glext.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The drafts' spellings of tokens that the Khronos headers have under other names. */
#define GL_DONTCARE                                   GL_DONT_CARE
#define GL_TEXTURE_TOO_LARGE_SGI                      GL_TEXTURE_TOO_LARGE_EXT
#define GL_TEXTURE_BINDING_4D_SGIS                    GL_TEXTURE_4D_BINDING_SGIS

/* EXT_multitexture: texture units and coordinate sets that are selected apart. */
#define GL_EXT_multitexture 1

#define GL_SELECTED_TEXTURE_EXT                       0x83C0
#define GL_SELECTED_TEXTURE_COORD_SET_EXT             0x83C1
#define GL_SELECTED_TEXTURE_TRANSFORM_EXT             0x83C2
#define GL_MAX_TEXTURES_EXT                           0x83C3
#define GL_MAX_TEXTURE_COORD_SETS_EXT                 0x83C4
#define GL_TEXTURE_ENV_COORD_SET_EXT                  0x83C5
#define GL_TEXTURE_COORD_SET_INTERLEAVE_FACTOR_EXT    0x6072

#define GL_TEXTURE0_EXT                               0x83C6
#define GL_TEXTURE1_EXT                               0x83C7
#define GL_TEXTURE2_EXT                               0x83C8
#define GL_TEXTURE3_EXT                               0x83C9
#define GL_TEXTURE4_EXT                               0x83CA
#define GL_TEXTURE5_EXT                               0x83CB
#define GL_TEXTURE6_EXT                               0x83CC
#define GL_TEXTURE7_EXT                               0x83CD
#define GL_TEXTURE8_EXT                               0x83CE
#define GL_TEXTURE9_EXT                               0x83CF
#define GL_TEXTURE10_EXT                              0x83D0
#define GL_TEXTURE11_EXT                              0x83D1
#define GL_TEXTURE12_EXT                              0x83D2
#define GL_TEXTURE13_EXT                              0x83D3
#define GL_TEXTURE14_EXT                              0x83D4
#define GL_TEXTURE15_EXT                              0x83D5
#define GL_TEXTURE16_EXT                              0x83D6
#define GL_TEXTURE17_EXT                              0x83D7
#define GL_TEXTURE18_EXT                              0x83D8
#define GL_TEXTURE19_EXT                              0x83D9
#define GL_TEXTURE20_EXT                              0x83DA
#define GL_TEXTURE21_EXT                              0x83DB
#define GL_TEXTURE22_EXT                              0x83DC
#define GL_TEXTURE23_EXT                              0x83DD
#define GL_TEXTURE24_EXT                              0x83DE
#define GL_TEXTURE25_EXT                              0x83DF
#define GL_TEXTURE26_EXT                              0x83E0
#define GL_TEXTURE27_EXT                              0x83E1
#define GL_TEXTURE28_EXT                              0x83E2
#define GL_TEXTURE29_EXT                              0x83E3
#define GL_TEXTURE30_EXT                              0x83E4
#define GL_TEXTURE31_EXT                              0x83E5

/* The unit that texture and environment calls address. */
void APIENTRY glSelectTextureEXT(GLenum target);
/* The coordinate set that glTexCoord and the array calls address. */
void APIENTRY glSelectTextureCoordSetEXT(GLenum target);
/* The coordinate set that texture matrix, texgen and evaluator calls address. */
void APIENTRY glSelectTextureTransformEXT(GLenum target);
/* How many coordinate sets a vertex of glInterleavedArrays starts with. */
void APIENTRY glInterleavedTextureCoordSetsEXT(GLint factor);

void APIENTRY glMultiTexCoord1sEXT(GLenum target, GLshort s);
void APIENTRY glMultiTexCoord1iEXT(GLenum target, GLint s);
void APIENTRY glMultiTexCoord1fEXT(GLenum target, GLfloat s);
void APIENTRY glMultiTexCoord1dEXT(GLenum target, GLdouble s);
void APIENTRY glMultiTexCoord1svEXT(GLenum target, const GLshort v[1]);
void APIENTRY glMultiTexCoord1ivEXT(GLenum target, const GLint v[1]);
void APIENTRY glMultiTexCoord1fvEXT(GLenum target, const GLfloat v[1]);
void APIENTRY glMultiTexCoord1dvEXT(GLenum target, const GLdouble v[1]);
void APIENTRY glMultiTexCoord2sEXT(GLenum target, GLshort s, GLshort t);
void APIENTRY glMultiTexCoord2iEXT(GLenum target, GLint s, GLint t);
void APIENTRY glMultiTexCoord2fEXT(GLenum target, GLfloat s, GLfloat t);
void APIENTRY glMultiTexCoord2dEXT(GLenum target, GLdouble s, GLdouble t);
void APIENTRY glMultiTexCoord2svEXT(GLenum target, const GLshort v[2]);
void APIENTRY glMultiTexCoord2ivEXT(GLenum target, const GLint v[2]);
void APIENTRY glMultiTexCoord2fvEXT(GLenum target, const GLfloat v[2]);
void APIENTRY glMultiTexCoord2dvEXT(GLenum target, const GLdouble v[2]);
void APIENTRY glMultiTexCoord3sEXT(GLenum target, GLshort s, GLshort t, GLshort r);
void APIENTRY glMultiTexCoord3iEXT(GLenum target, GLint s, GLint t, GLint r);
void APIENTRY glMultiTexCoord3fEXT(GLenum target, GLfloat s, GLfloat t, GLfloat r);
void APIENTRY glMultiTexCoord3dEXT(GLenum target, GLdouble s, GLdouble t, GLdouble r);
void APIENTRY glMultiTexCoord3svEXT(GLenum target, const GLshort v[3]);
void APIENTRY glMultiTexCoord3ivEXT(GLenum target, const GLint v[3]);
void APIENTRY glMultiTexCoord3fvEXT(GLenum target, const GLfloat v[3]);
void APIENTRY glMultiTexCoord3dvEXT(GLenum target, const GLdouble v[3]);
void APIENTRY glMultiTexCoord4sEXT(GLenum target, GLshort s, GLshort t, GLshort r, GLshort q);
void APIENTRY glMultiTexCoord4iEXT(GLenum target, GLint s, GLint t, GLint r, GLint q);
void APIENTRY glMultiTexCoord4fEXT(GLenum target, GLfloat s, GLfloat t, GLfloat r, GLfloat q);
void APIENTRY glMultiTexCoord4dEXT(GLenum target, GLdouble s, GLdouble t, GLdouble r, GLdouble q);
void APIENTRY glMultiTexCoord4svEXT(GLenum target, const GLshort v[4]);
void APIENTRY glMultiTexCoord4ivEXT(GLenum target, const GLint v[4]);
void APIENTRY glMultiTexCoord4fvEXT(GLenum target, const GLfloat v[4]);
void APIENTRY glMultiTexCoord4dvEXT(GLenum target, const GLdouble v[4]);

/* EXT_multiple_textures: textures are combined with each other, and then meet one environment. */
#define GL_EXT_multiple_textures 1

#define GL_MAX_CURRENT_TEXTURES                       0x6060
#define GL_CURRENT_TEXTURE_INDEX                      0x6061
#define GL_SUB                                        0x6062
#define GL_COMBINE_COLOR                              0x6063
#define GL_TWICE_COMBINE_COLOR                        0x6064
#define GL_TEX_COLOR                                  0x6065
#define GL_TWICE_TEX_COLOR                            0x6066
#define GL_ONE_MINUS_COMBINE_COLOR                    0x6067
#define GL_ONE_MINUS_TEX_COLOR                        0x6068
#define GL_TWICE_COMBINE_ALPHA                        0x6069
#define GL_COMBINE_ALPHA_REPLACES_COLOR               0x606A
#define GL_TEX_ALPHA                                  0x606B
#define GL_TWICE_TEX_ALPHA                            0x606C
#define GL_TEX_ALPHA_REPLACES_COLOR                   0x606D
#define GL_ONE_MINUS_COMBINE_ALPHA                    0x606E
#define GL_ONE_MINUS_TEX_ALPHA                        0x606F
#define GL_TEXCOMBINE_CLAMP                           0x6070
#define GL_TEXCOMBINE_NATURAL_CLAMP                   0x6071

#define GL_TEXCOMBINE_COMBINE_COLOR0                  0x6000
#define GL_TEXCOMBINE_COMBINE_COLOR1                  0x6001
#define GL_TEXCOMBINE_COMBINE_COLOR2                  0x6002
#define GL_TEXCOMBINE_COMBINE_COLOR3                  0x6003
#define GL_TEXCOMBINE_COMBINE_COLOR4                  0x6004
#define GL_TEXCOMBINE_COMBINE_COLOR5                  0x6005
#define GL_TEXCOMBINE_COMBINE_COLOR6                  0x6006
#define GL_TEXCOMBINE_COMBINE_COLOR7                  0x6007
#define GL_TEXCOMBINE_COMBINE_COLOR8                  0x6008
#define GL_TEXCOMBINE_COMBINE_COLOR9                  0x6009
#define GL_TEXCOMBINE_COMBINE_COLOR10                 0x600A
#define GL_TEXCOMBINE_COMBINE_COLOR11                 0x600B
#define GL_TEXCOMBINE_COMBINE_COLOR12                 0x600C
#define GL_TEXCOMBINE_COMBINE_COLOR13                 0x600D
#define GL_TEXCOMBINE_COMBINE_COLOR14                 0x600E
#define GL_TEXCOMBINE_COMBINE_COLOR15                 0x600F

#define GL_TEXCOMBINE_COLOR_OP0                       0x6010
#define GL_TEXCOMBINE_COLOR_OP1                       0x6011
#define GL_TEXCOMBINE_COLOR_OP2                       0x6012
#define GL_TEXCOMBINE_COLOR_OP3                       0x6013
#define GL_TEXCOMBINE_COLOR_OP4                       0x6014
#define GL_TEXCOMBINE_COLOR_OP5                       0x6015
#define GL_TEXCOMBINE_COLOR_OP6                       0x6016
#define GL_TEXCOMBINE_COLOR_OP7                       0x6017
#define GL_TEXCOMBINE_COLOR_OP8                       0x6018
#define GL_TEXCOMBINE_COLOR_OP9                       0x6019
#define GL_TEXCOMBINE_COLOR_OP10                      0x601A
#define GL_TEXCOMBINE_COLOR_OP11                      0x601B
#define GL_TEXCOMBINE_COLOR_OP12                      0x601C
#define GL_TEXCOMBINE_COLOR_OP13                      0x601D
#define GL_TEXCOMBINE_COLOR_OP14                      0x601E
#define GL_TEXCOMBINE_COLOR_OP15                      0x601F

#define GL_TEXCOMBINE_TEX_COLOR0                      0x6020
#define GL_TEXCOMBINE_TEX_COLOR1                      0x6021
#define GL_TEXCOMBINE_TEX_COLOR2                      0x6022
#define GL_TEXCOMBINE_TEX_COLOR3                      0x6023
#define GL_TEXCOMBINE_TEX_COLOR4                      0x6024
#define GL_TEXCOMBINE_TEX_COLOR5                      0x6025
#define GL_TEXCOMBINE_TEX_COLOR6                      0x6026
#define GL_TEXCOMBINE_TEX_COLOR7                      0x6027
#define GL_TEXCOMBINE_TEX_COLOR8                      0x6028
#define GL_TEXCOMBINE_TEX_COLOR9                      0x6029
#define GL_TEXCOMBINE_TEX_COLOR10                     0x602A
#define GL_TEXCOMBINE_TEX_COLOR11                     0x602B
#define GL_TEXCOMBINE_TEX_COLOR12                     0x602C
#define GL_TEXCOMBINE_TEX_COLOR13                     0x602D
#define GL_TEXCOMBINE_TEX_COLOR14                     0x602E
#define GL_TEXCOMBINE_TEX_COLOR15                     0x602F

#define GL_TEXCOMBINE_COMBINE_ALPHA0                  0x6030
#define GL_TEXCOMBINE_COMBINE_ALPHA1                  0x6031
#define GL_TEXCOMBINE_COMBINE_ALPHA2                  0x6032
#define GL_TEXCOMBINE_COMBINE_ALPHA3                  0x6033
#define GL_TEXCOMBINE_COMBINE_ALPHA4                  0x6034
#define GL_TEXCOMBINE_COMBINE_ALPHA5                  0x6035
#define GL_TEXCOMBINE_COMBINE_ALPHA6                  0x6036
#define GL_TEXCOMBINE_COMBINE_ALPHA7                  0x6037
#define GL_TEXCOMBINE_COMBINE_ALPHA8                  0x6038
#define GL_TEXCOMBINE_COMBINE_ALPHA9                  0x6039
#define GL_TEXCOMBINE_COMBINE_ALPHA10                 0x603A
#define GL_TEXCOMBINE_COMBINE_ALPHA11                 0x603B
#define GL_TEXCOMBINE_COMBINE_ALPHA12                 0x603C
#define GL_TEXCOMBINE_COMBINE_ALPHA13                 0x603D
#define GL_TEXCOMBINE_COMBINE_ALPHA14                 0x603E
#define GL_TEXCOMBINE_COMBINE_ALPHA15                 0x603F

#define GL_TEXCOMBINE_ALPHA_OP0                       0x6040
#define GL_TEXCOMBINE_ALPHA_OP1                       0x6041
#define GL_TEXCOMBINE_ALPHA_OP2                       0x6042
#define GL_TEXCOMBINE_ALPHA_OP3                       0x6043
#define GL_TEXCOMBINE_ALPHA_OP4                       0x6044
#define GL_TEXCOMBINE_ALPHA_OP5                       0x6045
#define GL_TEXCOMBINE_ALPHA_OP6                       0x6046
#define GL_TEXCOMBINE_ALPHA_OP7                       0x6047
#define GL_TEXCOMBINE_ALPHA_OP8                       0x6048
#define GL_TEXCOMBINE_ALPHA_OP9                       0x6049
#define GL_TEXCOMBINE_ALPHA_OP10                      0x604A
#define GL_TEXCOMBINE_ALPHA_OP11                      0x604B
#define GL_TEXCOMBINE_ALPHA_OP12                      0x604C
#define GL_TEXCOMBINE_ALPHA_OP13                      0x604D
#define GL_TEXCOMBINE_ALPHA_OP14                      0x604E
#define GL_TEXCOMBINE_ALPHA_OP15                      0x604F

#define GL_TEXCOMBINE_TEX_ALPHA0                      0x6050
#define GL_TEXCOMBINE_TEX_ALPHA1                      0x6051
#define GL_TEXCOMBINE_TEX_ALPHA2                      0x6052
#define GL_TEXCOMBINE_TEX_ALPHA3                      0x6053
#define GL_TEXCOMBINE_TEX_ALPHA4                      0x6054
#define GL_TEXCOMBINE_TEX_ALPHA5                      0x6055
#define GL_TEXCOMBINE_TEX_ALPHA6                      0x6056
#define GL_TEXCOMBINE_TEX_ALPHA7                      0x6057
#define GL_TEXCOMBINE_TEX_ALPHA8                      0x6058
#define GL_TEXCOMBINE_TEX_ALPHA9                      0x6059
#define GL_TEXCOMBINE_TEX_ALPHA10                     0x605A
#define GL_TEXCOMBINE_TEX_ALPHA11                     0x605B
#define GL_TEXCOMBINE_TEX_ALPHA12                     0x605C
#define GL_TEXCOMBINE_TEX_ALPHA13                     0x605D
#define GL_TEXCOMBINE_TEX_ALPHA14                     0x605E
#define GL_TEXCOMBINE_TEX_ALPHA15                     0x605F

#define GL_TEXCOORD0_BIT                              0x0001
#define GL_TEXCOORD1_BIT                              0x0002
#define GL_TEXCOORD2_BIT                              0x0004
#define GL_TEXCOORD3_BIT                              0x0008
#define GL_TEXCOORD4_BIT                              0x0010
#define GL_TEXCOORD5_BIT                              0x0020
#define GL_TEXCOORD6_BIT                              0x0040
#define GL_TEXCOORD7_BIT                              0x0080
#define GL_TEXCOORD8_BIT                              0x0100
#define GL_TEXCOORD9_BIT                              0x0200
#define GL_TEXCOORD10_BIT                             0x0400
#define GL_TEXCOORD11_BIT                             0x0800
#define GL_TEXCOORD12_BIT                             0x1000
#define GL_TEXCOORD13_BIT                             0x2000
#define GL_TEXCOORD14_BIT                             0x4000
#define GL_TEXCOORD15_BIT                             0x8000

/* Sets every selector. */
void APIENTRY glCurrentTextureIndex(GLuint index);
void APIENTRY glBindNthTexture(GLuint index, GLenum target, GLuint texture);
/* How the running value is joined with texture index + 1. The operators are GL_ADD and GL_SUB. */
void APIENTRY glNthTexCombineFunc(GLuint index, GLenum combineColorFactor, GLenum colorOp, GLenum texColorFactor,
                                  GLenum combineAlphaFactor, GLenum alphaOp, GLenum texAlphaFactor);

/* The draft calls these glMultiTexCoord, a name that OpenGL 1.3 gave another meaning. */
void APIENTRY glMultiTexCoordMask1sEXT(GLbitfield mask, GLshort s);
void APIENTRY glMultiTexCoordMask1iEXT(GLbitfield mask, GLint s);
void APIENTRY glMultiTexCoordMask1fEXT(GLbitfield mask, GLfloat s);
void APIENTRY glMultiTexCoordMask1dEXT(GLbitfield mask, GLdouble s);
void APIENTRY glMultiTexCoordMask1svEXT(GLbitfield mask, const GLshort v[1]);
void APIENTRY glMultiTexCoordMask1ivEXT(GLbitfield mask, const GLint v[1]);
void APIENTRY glMultiTexCoordMask1fvEXT(GLbitfield mask, const GLfloat v[1]);
void APIENTRY glMultiTexCoordMask1dvEXT(GLbitfield mask, const GLdouble v[1]);
void APIENTRY glMultiTexCoordMask2sEXT(GLbitfield mask, GLshort s, GLshort t);
void APIENTRY glMultiTexCoordMask2iEXT(GLbitfield mask, GLint s, GLint t);
void APIENTRY glMultiTexCoordMask2fEXT(GLbitfield mask, GLfloat s, GLfloat t);
void APIENTRY glMultiTexCoordMask2dEXT(GLbitfield mask, GLdouble s, GLdouble t);
void APIENTRY glMultiTexCoordMask2svEXT(GLbitfield mask, const GLshort v[2]);
void APIENTRY glMultiTexCoordMask2ivEXT(GLbitfield mask, const GLint v[2]);
void APIENTRY glMultiTexCoordMask2fvEXT(GLbitfield mask, const GLfloat v[2]);
void APIENTRY glMultiTexCoordMask2dvEXT(GLbitfield mask, const GLdouble v[2]);
void APIENTRY glMultiTexCoordMask3sEXT(GLbitfield mask, GLshort s, GLshort t, GLshort r);
void APIENTRY glMultiTexCoordMask3iEXT(GLbitfield mask, GLint s, GLint t, GLint r);
void APIENTRY glMultiTexCoordMask3fEXT(GLbitfield mask, GLfloat s, GLfloat t, GLfloat r);
void APIENTRY glMultiTexCoordMask3dEXT(GLbitfield mask, GLdouble s, GLdouble t, GLdouble r);
void APIENTRY glMultiTexCoordMask3svEXT(GLbitfield mask, const GLshort v[3]);
void APIENTRY glMultiTexCoordMask3ivEXT(GLbitfield mask, const GLint v[3]);
void APIENTRY glMultiTexCoordMask3fvEXT(GLbitfield mask, const GLfloat v[3]);
void APIENTRY glMultiTexCoordMask3dvEXT(GLbitfield mask, const GLdouble v[3]);
void APIENTRY glMultiTexCoordMask4sEXT(GLbitfield mask, GLshort s, GLshort t, GLshort r, GLshort q);
void APIENTRY glMultiTexCoordMask4iEXT(GLbitfield mask, GLint s, GLint t, GLint r, GLint q);
void APIENTRY glMultiTexCoordMask4fEXT(GLbitfield mask, GLfloat s, GLfloat t, GLfloat r, GLfloat q);
void APIENTRY glMultiTexCoordMask4dEXT(GLbitfield mask, GLdouble s, GLdouble t, GLdouble r, GLdouble q);
void APIENTRY glMultiTexCoordMask4svEXT(GLbitfield mask, const GLshort v[4]);
void APIENTRY glMultiTexCoordMask4ivEXT(GLbitfield mask, const GLint v[4]);
void APIENTRY glMultiTexCoordMask4fvEXT(GLbitfield mask, const GLfloat v[4]);
void APIENTRY glMultiTexCoordMask4dvEXT(GLbitfield mask, const GLdouble v[4]);

#ifdef __cplusplus
}
#endif

#endif
